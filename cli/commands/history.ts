import { existsSync } from 'node:fs';
import { dayOf } from '../../core/calendar.js';
import { Failure } from '../../core/failure.js';
import { date, ifGiven } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';
import { shellWord } from '../../core/wording.js';
import { loadAnalyses } from '../../pipeline/load-analyses.js';
import { loadInto } from '../../pipeline/load-into.js';
import { withSink } from '../../pipeline/sink-thread.js';
import { walkCommits } from '../../pipeline/walk-commits.js';
import { builtInFeedPath } from '../../producer/fetching/feeds/catalog.js';
import { isFeedFile, noteUnusedFlags, readFeed } from '../../producer/fetching/feeds/feed.js';
import type { Commit } from '../../producer/fetching/git/list-commits.js';
import { type HistoryJob, historyOfFeed, historyOfPaths } from '../../producer/fetching/git/open-history.js';
import { commitOf } from '../../producer/fetching/input-file.js';
import { type InputOptions, type InputSettings, inputSettings } from '../../producer/options/input-options.js';
import { withScratch } from '../../producer/scratch.js';
import { readingKey } from '../../producer/sending/identify-edition.js';
import type { CurrentEdition } from '../../sink/writing/edition-register.js';
import type { AnalysisOptions } from '../options/flags.js';
import { CommitLog, FeedSummary } from '../terminal/history-narrators.js';
import { INTERRUPTED_EXIT_CODE, interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { commandLine } from '../terminal/outcomes.js';

type HistoryOptions = InputOptions &
  AnalysisOptions & { readonly db: string; readonly since?: string; readonly repo?: string };

export async function run(subject: string, paths: string[], options: HistoryOptions): Promise<number> {
  checkCall(subject, paths, options);
  const messages = new Messages();
  const signal = interruption();
  // Here --until selects commits, not rows.
  const settings = inputSettings({ ...options, until: undefined });
  let exitCode = 0;
  await untilAborted(signal, () =>
    withScratch(async (scratch) => {
      exitCode = await load(subject, paths, options, { ...settings, scratch, reporter: messages, signal });
    }).finally(() => messages.clearProgress()),
  );
  if (!signal.aborted) return exitCode;
  messages.say('Stopped; run the command again to go on');
  return INTERRUPTED_EXIT_CODE;
}

function checkCall(subject: string, paths: readonly string[], { repo }: HistoryOptions): void {
  const isFeed = isFeedFile(subject) || builtInFeedPath(subject) !== undefined;
  if (paths.length === 0 && !isFeed) {
    throw new UsageError(
      `history takes a feed, or a repository and paths in it. ${commandLine('feeds')} lists the feeds`,
    );
  }
  if (paths.length > 0 && isFeed && (isFeedFile(subject) || !existsSync(subject))) {
    throw new UsageError('history takes one feed at a time, and no paths with it');
  }
  if (paths.length > 0 && repo !== undefined) throw new UsageError('--repo goes with a feed, not with paths');
}

function selector(options: HistoryOptions): (commit: Commit) => boolean {
  const since = ifGiven(options.since, (text) => date('--since', text)) ?? Number.NEGATIVE_INFINITY;
  const until = ifGiven(options.until, (text) => date('--until', text)) ?? Number.POSITIVE_INFINITY;
  return ({ committedAt }) => {
    const day = dayOf(committedAt.slice(0, 10));
    return day >= since && day <= until;
  };
}

async function load(
  subject: string,
  paths: readonly string[],
  options: HistoryOptions,
  job: HistoryJob & InputSettings & { readonly reporter: Messages },
): Promise<number> {
  const { reporter: messages, signal } = job;
  const { db } = options;
  const isSelected = selector(options);
  const analyses = await loadAnalyses(options.analysis);
  const feed = paths.length === 0 ? await readFeed(subject, job) : undefined;
  const source = feed?.settings.source;
  if (feed) {
    noteUnusedFlags(job.options, messages);
    messages.progress({ task: `fetching ${source}`, done: 0, total: undefined, detail: 'its history' });
  }
  const repository = await (feed
    ? historyOfFeed(feed, options.repo, job)
    : historyOfPaths(subject, paths, job.options, job));
  const { commits, selection } = repository;
  const name = feed ? (options.repo ?? feed.location) : subject;
  if (!commits.some(isSelected)) {
    const dates = commits.length > 0 ? 'within those dates ' : '';
    throw new Failure(`${name}: no commit ${dates}changes ${selection.paths.join(' or ')}`);
  }

  const narrator = source ? new FeedSummary(messages, source, db) : new CommitLog(messages);
  const key = JSON.stringify([selection.paths.toSorted(), readingKey(feed?.settings ?? job.options)]);
  await withSink({ path: db, isCatchingUp: true, notice: messages.notice }, async (sink) => {
    const current = (await sink.call('currentEditions')).find((edition) => edition.source === source);
    const followed = current && !commitOf(current.origin) ? current : undefined;
    const isResumed = followed !== undefined && (await sink.bookmarks('historyMarks', key)).length > 0;
    if (followed) messages.notice(noteOnFollowed(followed, isResumed, db));
    // Loaded after the edition that `follow` fetched, older commits would pass for revisions of it.
    const isWanted = (commit: Commit): boolean =>
      isSelected(commit) && !(isResumed && commit.committedAt <= followed.publishedAt);
    await loadInto(sink, { ...job, analyses, reporter: narrator }, undefined, (producer, stopped) =>
      walkCommits({ repository, producer, sink, job: key }, isWanted, narrator, stopped),
    );
  });
  signal.throwIfAborted();
  if (narrator.settlements.length === 0 && !existsSync(db))
    throw new Failure(`${name}: no file there has a known layout`);
  return narrator.conclude();
}

function noteOnFollowed({ source, edition }: CurrentEdition, isResumed: boolean, db: string): string {
  const effect = isResumed
    ? `its edition ${edition} is not from a commit, so commits older than that are left out`
    : `its past comes after edition ${edition}, and commits with far fewer rows are refused`;
  const forget = commandLine(`forget ${shellWord(source)}`, db);
  return `${source} is loaded already: ${effect}. For the whole history in order, first run: ${forget}`;
}
