import { isFailure, type Outcome } from '../core/outcome.js';
import { pause } from '../core/pause.js';
import type { Commit, GitRepository } from '../producer/fetching/git-repository.js';
import { withScratch } from '../producer/scratch.js';
import type { Producer } from '../producer/sending/producer.js';
import { ALL_SOURCES } from '../sink/writing/bookmarks.js';
import type { SinkThread } from './sink-thread.js';

export interface WalkObserver {
  resuming(after: Commit): void;
  settled(commit: Commit, outcome: Outcome): void;
  notice(text: string): void;
}

export interface Walk {
  readonly repository: GitRepository;
  readonly sink: SinkThread;
  /** Names this walk in the database, whichever clone of the repository it is run on. */
  readonly job: string;
  readonly observer: WalkObserver;
  readonly signal: AbortSignal;
}

/** Loads the selected commits that come after those already dealt with, each as the editions of its files. */
export async function walkCommits(
  commits: readonly Commit[],
  isSelected: (commit: Commit) => boolean,
  producer: Producer<Outcome>,
  { repository, sink, job, observer, signal }: Walk,
): Promise<Outcome[]> {
  // Going back before a source's last commit would make an older file its current edition.
  const positions = new Map(commits.map(({ hash }, index) => [hash, index]));
  const reached = new Map<string, number>();
  for (const { commit, source } of await sink.call('historyMarks', job)) {
    reached.set(source, Math.max(reached.get(source) ?? -1, positions.get(commit) ?? -1));
  }
  const lastDone = reached.get(ALL_SOURCES) ?? -1;
  if (lastDone >= 0) observer.resuming(commits[lastDone]);

  const outcomes: Outcome[] = [];
  for (const commit of commits.slice(lastDone + 1).filter(isSelected)) {
    const mark = (source: string): Promise<void> => sink.call('markHistory', job, { commit: commit.hash, source });
    const before = outcomes.length;
    const report = async (outcome: Outcome): Promise<void> => {
      outcomes.push(outcome);
      observer.settled(commit, outcome);
      if (outcome.source !== null && !isFailure(outcome)) await mark(outcome.source);
    };
    await withScratch(async (scratch) => {
      const files = await repository.filesAt(commit, scratch).catch(async (error: unknown) => {
        // Ctrl-C reaches git too, and its death can be noticed before the signal is.
        await pause(100, signal);
        signal.throwIfAborted();
        throw error;
      });
      if (files.length === 0) observer.notice(`${commit.hash.slice(0, 7)} has none of the files, and is skipped`);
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
