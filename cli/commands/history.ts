import { existsSync } from 'node:fs';
import { dayOf } from '../../core/calendar.js';
import { Failure } from '../../core/failure.js';
import { date, ifGiven } from '../../core/option-values.js';
import { isFailure, type Outcome } from '../../core/outcome.js';
import { counted } from '../../core/wording.js';
import { loadInto } from '../../pipeline/load-into.js';
import { withSink } from '../../pipeline/sink-thread.js';
import { type WalkObserver, walkCommits } from '../../pipeline/walk-commits.js';
import { type Commit, GitRepository } from '../../producer/fetching/git-repository.js';
import { type InputOptions, inputSettings } from '../../producer/options/input-options.js';
import { readingKey } from '../../producer/sending/identify-edition.js';
import { INTERRUPTED_EXIT_CODE, interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { describeOutcome } from '../terminal/outcomes.js';

type HistoryOptions = InputOptions & { readonly db: string; readonly since?: string };

export async function run(folder: string, paths: string[], options: HistoryOptions): Promise<number> {
  const messages = new Messages();
  const signal = interruption();
  // Here --until selects commits, not rows.
  const settings = inputSettings({ ...options, until: undefined });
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
        const walk = { repository, sink, job, observer: narrator(messages), signal: stopped };
        outcomes.push(...(await walkCommits(commits, isSelected, producer, walk)));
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

function narrator(messages: Messages): WalkObserver {
  return {
    resuming: ({ hash, committedAt }) =>
      messages.say(
        `Resuming after commit ${hash.slice(0, 7)} of ${committedAt}. To load earlier ones again, forget the source first`,
      ),
    settled: ({ hash, committedAt }, outcome) =>
      messages.say(`${hash.slice(0, 7)} ${committedAt} ${describeOutcome(outcome)}`),
    notice: messages.notice,
  };
}
