import { isFailure, type Outcome } from '../core/outcome.js';
import type { Commit } from '../producer/fetching/git/list-commits.js';
import { commitOf, shortHash } from '../producer/fetching/input-file.js';
import { ALL_SOURCES } from '../sink/writing/bookmarks.js';
import { type HistoryWork, historyProgress } from './history-progress.js';

/** Advice is about the source as it now is. The newest commit alone may be faulty, or change nothing. */
const ADVISED_COMMITS = 3;

export interface WalkObserver {
  resuming(after: Commit): void;
  /** A commit is about to load, after `done` of the `total` that this run has to. */
  starting(commit: Commit, done: number, total: number): void;
  finished(commit: Commit, outcome: Outcome): void;
  notice(text: string): void;
}

/** Loads the selected commits that come after those already dealt with, each as the editions of its files. */
export async function walkCommits(
  work: HistoryWork,
  isSelected: (commit: Commit) => boolean,
  observer: WalkObserver,
  signal: AbortSignal,
): Promise<void> {
  const { repository, producer, sink, job } = work;
  // Going back before a source's last commit would make an older file its current edition.
  const reached = await historyProgress(work, observer.notice);
  const isAhead = ({ position }: Commit, source: string): boolean => position > (reached.get(source) ?? -1);
  const lastDone = repository.commits.findLast((commit) => !isAhead(commit, ALL_SOURCES));
  if (lastDone) observer.resuming(lastDone);

  // The sink takes calls in order and fails all after one has failed, so only the last mark is waited for.
  let marking: Promise<unknown> | undefined;
  const mark = ({ hash }: Commit, source: string): void => {
    marking = sink.bookmarks('markHistory', job, { commit: hash, source });
    marking.catch(() => {});
  };

  const pending = repository.commits.filter((commit) => isAhead(commit, ALL_SOURCES) && isSelected(commit));
  let done = 0;
  let isAbandoned = false;
  const upToDate = new Set([ALL_SOURCES]);
  try {
    for await (const { commit, inputs } of repository.read(pending)) {
      if (isAbandoned) break;
      observer.starting(commit, done++, pending.length);
      if (inputs.length === 0) observer.notice(`${commit.hash.slice(0, 7)} has none of the files, and is skipped`);
      const outcomes: Outcome[] = [];
      const report = (outcome: Outcome): void => {
        outcomes.push(outcome);
        observer.finished(commit, outcome);
        isAbandoned ||= outcome.kind === 'abandoned';
        if (outcome.source === null || isFailure(outcome)) return;
        mark(commit, outcome.source);
        upToDate.add(outcome.source);
      };
      const markIfWhole = (): void => {
        if (!isAbandoned && outcomes.length > 0 && !outcomes.some(isFailure)) mark(commit, ALL_SOURCES);
      };
      await producer.queue(
        inputs,
        report,
        ({ source }) => !isAbandoned && isAhead(commit, source),
        done <= pending.length - ADVISED_COMMITS,
      );
      signal.throwIfAborted();
      producer.reported().then(markIfWhole, () => {});
    }
  } finally {
    await producer.reported();
  }
  await marking;
  for (const source of reached.keys()) {
    if (!isAbandoned && !upToDate.has(source)) await offerAgain(work, source, isSelected, observer);
  }
}

/** The options or the analyses may have changed since a source's current edition was loaded. If not, nothing is said. */
async function offerAgain(
  { repository, producer }: HistoryWork,
  source: string,
  isSelected: (commit: Commit) => boolean,
  observer: WalkObserver,
): Promise<void> {
  const current = commitOf((await producer.editionsOf(source)).at(-1)?.origin ?? '');
  const commits = repository.commits.filter((commit) => shortHash(commit.hash) === current && isSelected(commit));
  for await (const { commit, inputs } of repository.read(commits)) {
    const report = (outcome: Outcome): void => {
      if (outcome.source === source && outcome.kind !== 'unchanged') observer.finished(commit, outcome);
    };
    await producer.produce(inputs, report, (draft) => draft.source === source);
  }
}
