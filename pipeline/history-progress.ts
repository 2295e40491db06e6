import { groupBy } from '../core/collections.js';
import type { PastEdition } from '../core/edition.js';
import type { Outcome } from '../core/outcome.js';
import type { GitRepository } from '../producer/fetching/git/git-repository.js';
import type { Commit } from '../producer/fetching/git/list-commits.js';
import { commitOf, shortHash } from '../producer/fetching/input-file.js';
import type { EditionDraft } from '../producer/interpreting/plan-editions.js';
import type { ProducerOptions } from '../producer/options/input-options.js';
import { identifyEdition, readingKey } from '../producer/sending/identify-edition.js';
import type { Producer } from '../producer/sending/producer.js';
import { ALL_SOURCES, type HistoryMark } from '../sink/writing/bookmarks.js';
import type { SinkThread } from './sink-thread.js';

export interface HistoryWork {
  readonly repository: GitRepository;
  readonly producer: Producer<Outcome>;
  readonly sink: SinkThread;
  /** Names this work in the database, whichever clone of the repository it is run on. */
  readonly job: string;
}

/** The position of the last commit that a job has dealt with, for each source and for `ALL_SOURCES`. */
export async function historyProgress(work: HistoryWork, notice: (text: string) => void): Promise<Map<string, number>> {
  const { positions } = work.repository;
  const own = await work.sink.bookmarks('historyMarks', work.job);
  const others = await marksOfOtherJobs(work);
  const marks = groupBy([...own, ...others], ({ source }) => source);
  const reached = new Map<string, number>();
  const lost = new Map<string, Set<string>>();
  for (const [source, some] of marks) {
    reached.set(
      source,
      some.reduce((last, { commit }) => Math.max(last, positions.get(commit) ?? -1), -1),
    );
    const gone = some.filter(({ commit }) => !positions.has(commit));
    if (gone.length > 0) lost.set(source, new Set(gone.map(({ commit }) => shortHash(commit))));
  }

  const wasAllLost = lost.delete(ALL_SOURCES);
  const present = new Set([...positions.keys()].map(shortHash));
  for (const [source, gone] of lost) {
    const editions = await work.sink.bookmarks('editionsOf', source);
    const rewritten = editions
      .slice(editions.findLastIndex(({ origin }) => present.has(commitOf(origin))) + 1)
      .filter(({ origin }) => gone.has(commitOf(origin)));
    const position = await positionAfterRewrite(work, source, reached.get(source) ?? -1, rewritten);
    if (position === undefined) continue;
    reached.set(source, position);
    notice(
      `${source}: commit ${commitOf(rewritten[rewritten.length - 1].origin).slice(0, 7)}, which was loaded, is not in this ` +
        'history, as after a force-push. What is loaded stays, and only what is newer is added',
    );
  }
  if (wasAllLost && lost.size > 0) {
    const slowest = Math.min(...[...lost.keys()].map((source) => reached.get(source) ?? -1));
    reached.set(ALL_SOURCES, Math.max(reached.get(ALL_SOURCES) ?? -1, slowest));
  }
  for (const source of new Set(others.map((mark) => mark.source))) {
    if (own.some((mark) => mark.source === source)) continue;
    notice(
      `${source} has editions from this history already, loaded with other options or paths. They stay as they are, ` +
        'and no commit before the last of them is loaded again. To read them all anew, forget the source first',
    );
  }
  const only = reached.get(work.repository.selection.role.source ?? ALL_SOURCES) ?? -1;
  return reached.set(ALL_SOURCES, Math.max(reached.get(ALL_SOURCES) ?? -1, only));
}

/** Names a job in the database, by its paths and its reading options. */
export function jobKey({ selection }: GitRepository, options: ProducerOptions): string {
  return JSON.stringify([selection.paths.toSorted(), readingKey(options)]);
}

/** What other jobs have loaded of this history. Loaded again, their commits would pass for revisions of the last. */
async function marksOfOtherJobs({ sink, job, repository }: HistoryWork): Promise<HistoryMark[]> {
  const pathsOf = (key: string): string => JSON.stringify(JSON.parse(key)[0]);
  const { source: only } = repository.selection.role;
  return (await sink.bookmarks('marksOfOtherJobs', job)).filter(
    (mark) =>
      (only ?? mark.source) === mark.source &&
      (repository.positions.has(mark.commit) || pathsOf(mark.job) === pathsOf(job)),
  );
}

/**
 * Where a history that was rewritten has caught up with the editions whose commits are gone. A rebase keeps the
 * contents and changes the times, and a filter does the opposite, so either counts. Undefined if it had caught up before.
 */
async function positionAfterRewrite(
  work: HistoryWork,
  source: string,
  reached: number,
  rewritten: readonly PastEdition[],
): Promise<number | undefined> {
  const newest = rewritten.at(-1);
  if (!newest) return undefined;
  const { commits } = work.repository;
  const lastDone = commits.findLastIndex(({ position }) => position <= reached);
  const hashes = rewritten.map(({ sha256 }) => sha256);
  let [caughtUp, matched] = [reached, 0];
  for await (const { commit, sha256 } of contents(work, source, commits.slice(Math.max(lastDone, 0)))) {
    if (commit.position <= reached) {
      if (sha256 === newest.sha256) return undefined;
      continue;
    }
    const match = hashes.indexOf(sha256, matched);
    matched = Math.max(matched, match);
    if (match >= 0 || commit.committedAt <= newest.publishedAt) caughtUp = commit.position;
  }
  // The newest commit is always loaded, so that the database ends as the repository does.
  return Math.max(reached, Math.min(caughtUp, commits[commits.length - 1].position - 1));
}

/** The hash that each commit's edition of a source would have. */
async function* contents(
  { repository, producer }: HistoryWork,
  source: string,
  commits: readonly Commit[],
): AsyncGenerator<{ commit: Commit; sha256: string }> {
  for await (const { commit, inputs } of repository.read(commits)) {
    const drafts: EditionDraft[] = [];
    const keepUnsent = (draft: EditionDraft): boolean => {
      if (draft.source === source) drafts.push(draft);
      return false;
    };
    await producer.produce(inputs, () => {}, keepUnsent);
    for (const draft of drafts) yield { commit, sha256: (await identifyEdition(draft)).sha256 };
  }
}
