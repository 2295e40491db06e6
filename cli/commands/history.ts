import { existsSync } from 'node:fs';
import { dayOf } from '../../log/calendar.js';
import { Failure } from '../../log/failure.js';
import type { Outcome } from '../../log/outcome.js';
import { pause } from '../../log/pause.js';
import { counted } from '../../log/wording.js';
import { type Commit, GitRepository } from '../../producer/following/git-repository.js';
import { readingKey } from '../../producer/identify-edition.js';
import type { Producer } from '../../producer/producer.js';
import { withScratch } from '../../producer/scratch.js';
import { ALL_SOURCES } from '../../sink/writing/bookmarks.js';
import { type InputOptions, inputSettings } from '../options/input-options.js';
import { date, ifGiven } from '../options/values.js';
import { loadInto } from '../pipeline/load-into.js';
import { type SinkThread, withSink } from '../pipeline/sink-thread.js';
import { INTERRUPTED_EXIT_CODE, interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { describeOutcome, isFailure } from '../terminal/outcomes.js';

type HistoryOptions = InputOptions & { readonly db: string; readonly since?: string };

interface Walk {
  readonly repository: GitRepository;
  readonly sink: SinkThread;
  /** Names this walk in the database, whichever clone of the repository it is run on. */
  readonly job: string;
  readonly messages: Messages;
  readonly signal: AbortSignal;
}

export async function run(folder: string, paths: string[], options: HistoryOptions): Promise<number> {
  const messages = new Messages();
  const signal = interruption();
  // Here --until selects commits, not rows.
  const settings = await inputSettings({ ...options, until: undefined });
  const since = ifGiven(options.since, (text) => date('--since', text)) ?? Number.NEGATIVE_INFINITY;
  const until = ifGiven(options.until, (text) => date('--until', text)) ?? Number.POSITIVE_INFINITY;
  const isSelected = ({ committedAt }: Commit): boolean => {
    const day = dayOf(committedAt.slice(0, 10));
    return day >= since && day <= until;
  };

  const repository = new GitRepository(folder, paths);
  const commits = await repository.commits();
  if (!commits.some(isSelected)) {
    throw new Failure(
      `${folder}: no commit ${commits.length > 0 ? 'within those dates ' : ''}changes ${paths.join(' or ')}`,
    );
  }

  const job = JSON.stringify([repository.paths.toSorted(), readingKey(settings.options)]);
  const outcomes: Outcome[] = [];
  await untilAborted(signal, () =>
    withSink({ path: options.db }, (sink) =>
      loadInto(sink, { ...settings, reporter: messages, signal }, undefined, async (producer, stopped) => {
        const walk = { repository, sink, job, messages, signal: stopped };
        outcomes.push(...(await loadCommits(commits, isSelected, producer, walk)));
      }),
    ),
  );

  const refused = outcomes.filter(isFailure).length;
  const loaded = counted(outcomes.filter(({ kind }) => kind === 'loaded').length, 'edition');
  if (signal.aborted) {
    messages.say('Stopped; run the command again to go on');
    return INTERRUPTED_EXIT_CODE;
  }
  if (outcomes.length === 0 && !existsSync(options.db))
    throw new Failure(`${folder}: no file there has a known layout`);
  messages.say(`${loaded} loaded${refused > 0 ? `, ${refused} refused and skipped` : ''}`);
  return refused > 0 ? 1 : 0;
}

async function loadCommits(
  commits: readonly Commit[],
  isSelected: (commit: Commit) => boolean,
  producer: Producer<Outcome>,
  { repository, sink, job, messages, signal }: Walk,
): Promise<Outcome[]> {
  // Going back before a source's last commit would make an older file its current edition.
  const positions = new Map(commits.map(({ hash }, index) => [hash, index]));
  const reached = new Map<string, number>();
  for (const { commit, source } of await sink.call('historyMarks', job)) {
    reached.set(source, Math.max(reached.get(source) ?? -1, positions.get(commit) ?? -1));
  }
  const lastDone = reached.get(ALL_SOURCES) ?? -1;
  if (lastDone >= 0) {
    const { hash, committedAt } = commits[lastDone];
    messages.say(
      `Resuming after commit ${hash.slice(0, 7)} of ${committedAt}. To load earlier ones again, forget the source first`,
    );
  }

  const outcomes: Outcome[] = [];
  for (const commit of commits.slice(lastDone + 1).filter(isSelected)) {
    const mark = (source: string): Promise<void> => sink.call('markHistory', job, { commit: commit.hash, source });
    const before = outcomes.length;
    const report = async (outcome: Outcome): Promise<void> => {
      outcomes.push(outcome);
      messages.say(`${commit.hash.slice(0, 7)} ${commit.committedAt} ${describeOutcome(outcome)}`);
      if (outcome.source !== null && !isFailure(outcome)) await mark(outcome.source);
    };
    await withScratch(async (scratch) => {
      const files = await repository.filesAt(commit, scratch).catch(async (error: unknown) => {
        // Ctrl-C reaches git too, and its death can be noticed before the signal is.
        await pause(100, signal);
        signal.throwIfAborted();
        throw error;
      });
      if (files.length === 0) messages.notice(`${commit.hash.slice(0, 7)} has none of the files, and is skipped`);
      await producer.produce(
        files,
        report,
        ({ source }) => (positions.get(commit.hash) ?? 0) > (reached.get(source) ?? -1),
      );
    });
    signal.throwIfAborted();
    if (outcomes.length > before && !outcomes.slice(before).some(isFailure)) await mark(ALL_SOURCES);
  }
  return outcomes;
}
