import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { dayOf, type Span } from '../../core/calendar.js';
import { Failure } from '../../core/failure.js';
import { date, ifGiven } from '../../core/option-values.js';
import { isFailure, type Outcome } from '../../core/outcome.js';
import { UsageError } from '../../core/usage-error.js';
import { shellWord } from '../../core/wording.js';
import { jobKey } from '../../pipeline/history-progress.js';
import { loadAnalyses } from '../../pipeline/load-analyses.js';
import { loadInto } from '../../pipeline/load-into.js';
import { type InputJob, produceAll, replayInputs } from '../../pipeline/replay-inputs.js';
import { withSink } from '../../pipeline/sink-thread.js';
import { walkCommits } from '../../pipeline/walk-commits.js';
import type { LoadedAnalysis } from '../../processor/user-analysis/per-place.js';
import { builtInFeedPath } from '../../producer/fetching/feeds/catalog.js';
import { type Feed, isFeedFile, noteUnusedFlags, readFeed } from '../../producer/fetching/feeds/feed.js';
import type { GitRepository } from '../../producer/fetching/git/git-repository.js';
import type { Commit } from '../../producer/fetching/git/list-commits.js';
import { type HistoryJob, historyOfFeed, historyOfPaths } from '../../producer/fetching/git/open-history.js';
import { commitOf } from '../../producer/fetching/input-file.js';
import { type InputOptions, type InputSettings, inputSettings } from '../../producer/options/input-options.js';
import { hasVersions } from '../../producer/options/reading-options.js';
import { withScratch } from '../../producer/scratch.js';
import type { Report } from '../../producer/sending/producer.js';
import type { CurrentEdition } from '../../sink/writing/edition-register.js';
import type { AnalysisOptions } from '../options/flags.js';
import { CommitLog, FeedSummary } from '../terminal/history-logs.js';
import { INTERRUPTED_EXIT_CODE, interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { commandLine } from '../terminal/outcomes.js';
import { VersionLog } from '../terminal/version-log.js';

type HistoryOptions = InputOptions &
  AnalysisOptions & { readonly db: string; readonly since?: string; readonly repo?: string };

export async function run(subject: string, paths: string[], options: HistoryOptions): Promise<number> {
  checkCall(subject, paths, options);
  const messages = new Messages();
  const signal = interruption();
  // Here --until selects commits or versions, not rows.
  const settings = inputSettings({ ...options, until: undefined });
  let exitCode = 0;
  await untilAborted(signal, () =>
    withScratch(async (scratch) => {
      const analyses = await loadAnalyses(options.analysis);
      exitCode = await load(subject, paths, options, { ...settings, analyses, scratch, reporter: messages, signal });
    }).finally(() => messages.clearProgress()),
  );
  if (!signal.aborted) return exitCode;
  messages.say('Stopped; run the command again to go on');
  return INTERRUPTED_EXIT_CODE;
}

function checkCall(subject: string, paths: readonly string[], options: HistoryOptions): void {
  const isFeed = namesFeed(subject);
  if (paths.length === 0 && !isFeed && !hasVersions(options)) {
    throw new UsageError(
      'history takes a feed, or a repository and paths in it, or a file with --edition-column, --edition-per-file or ' +
        `--report-date. ${commandLine('feeds')} lists the feeds`,
    );
  }
  if (paths.length > 0 && isFeed && (isFeedFile(subject) || !existsSync(subject))) {
    throw new UsageError('history takes one feed at a time, and no paths with it');
  }
  if ((paths.length > 0 || !isFeed) && options.repo !== undefined)
    throw new UsageError('--repo goes with a feed, not with paths');
}

const namesFeed = (subject: string): boolean => isFeedFile(subject) || builtInFeedPath(subject) !== undefined;

function selectedDays({ since, until }: HistoryOptions): Span {
  return {
    firstDay: ifGiven(since, (text) => date('--since', text)) ?? Number.NEGATIVE_INFINITY,
    lastDay: ifGiven(until, (text) => date('--until', text)) ?? Number.POSITIVE_INFINITY,
  };
}

type Job = HistoryJob & InputSettings & { readonly reporter: Messages; readonly analyses: readonly LoadedAnalysis[] };

async function load(subject: string, paths: readonly string[], options: HistoryOptions, job: Job): Promise<number> {
  const days = selectedDays(options);
  const feed = paths.length === 0 && namesFeed(subject) ? await readFeed(subject, job) : undefined;
  if (!hasVersions(feed?.settings ?? job.options)) return loadCommits(subject, paths, feed, options, job);

  // The input holds its own past, so of a repository only the newest commit is read.
  let repository: GitRepository | undefined;
  if (feed && options.repo !== undefined) repository = await historyOfFeed(feed, options.repo, job);
  else if (paths.length > 0 && ['.git', 'HEAD'].some((name) => existsSync(join(subject, name)))) {
    repository = await historyOfPaths(subject, paths, job.options, job);
  }
  if (repository?.commits.length === 0)
    throw new Failure(`${options.repo ?? subject}: no commit has ${repository.selection.paths.join(' or ')}`);
  return loadVersions(repository, options.db, {
    ...job,
    inputs: [subject, ...paths],
    options: { ...job.options, versions: days },
  });
}

async function loadVersions(repository: GitRepository | undefined, db: string, job: Job & InputJob): Promise<number> {
  const { reporter: messages } = job;
  const log = new VersionLog(messages);
  let exitCode = 0;
  const report: Report<Outcome> = (outcome, version) => {
    if (isFailure(outcome) && version?.isLast !== false) exitCode = 1;
    log.tell(outcome, version);
  };
  await withSink({ path: db, isCatchingUp: true, notice: messages.notice }, (sink) =>
    loadInto(sink, job, undefined, async (producer, signal) => {
      if (!repository) return replayInputs(producer, { ...job, signal }, report);
      for await (const { inputs } of repository.read(repository.commits.slice(-1)))
        await produceAll(producer, inputs, job, report);
    }),
  );
  return exitCode;
}

async function loadCommits(
  subject: string,
  paths: readonly string[],
  feed: Feed | undefined,
  options: HistoryOptions,
  job: Job,
): Promise<number> {
  const { reporter: messages, signal } = job;
  const { db } = options;
  const { firstDay, lastDay } = selectedDays(options);
  const isSelected = ({ committedAt }: Commit): boolean => {
    const day = dayOf(committedAt.slice(0, 10));
    return day >= firstDay && day <= lastDay;
  };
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

  const log = source ? new FeedSummary(messages, source, db) : new CommitLog(messages);
  const key = jobKey(repository, feed?.settings ?? job.options);
  await withSink({ path: db, isCatchingUp: true, notice: messages.notice }, async (sink) => {
    const current = (await sink.call('currentEditions')).find((edition) => edition.source === source);
    const followed = current && !commitOf(current.origin) ? current : undefined;
    const isResumed =
      followed !== undefined &&
      (await sink.bookmarks('editionsOf', followed.source)).some(({ origin }) => commitOf(origin));
    if (followed) messages.notice(noteOnFollowed(followed, isResumed, db));
    // Loaded after the edition that `follow` fetched, older commits would pass for revisions of it.
    const isWanted = (commit: Commit): boolean =>
      isSelected(commit) && !(isResumed && commit.committedAt <= followed.publishedAt);
    await loadInto(sink, { ...job, reporter: log }, undefined, (producer, stopped) =>
      walkCommits({ repository, producer, sink, job: key }, isWanted, log, stopped),
    );
  });
  signal.throwIfAborted();
  if (log.outcomes.length === 0 && !existsSync(db)) throw new Failure(`${name}: no file there has a known layout`);
  return log.conclude();
}

function noteOnFollowed({ source, edition }: CurrentEdition, isResumed: boolean, db: string): string {
  const effect = isResumed
    ? `its edition ${edition} is not from a commit, so commits older than that are left out`
    : `its past comes after edition ${edition}, and commits with far fewer rows are refused`;
  const forget = commandLine(`forget ${shellWord(source)}`, db);
  return `${source} is loaded already: ${effect}. For the whole history in order, first run: ${forget}`;
}
