import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Scratch } from '../../scratch.js';
import { Git, type GitConfig } from './git.js';

/** A repository on this machine. */
export interface Clone {
  readonly git: Git;
  /** The newest commit of the history. */
  readonly tip: string;
  /** In a partial clone, the remote that has the files which it lacks. */
  readonly promisor: string | undefined;
}

export const FETCH = ['fetch', '--quiet', '--no-tags', '--no-write-fetch-head', '--recurse-submodules=no'];

/** A fetch only adds objects, and tidies nothing away that another process may be using. */
export const NO_MAINTENANCE: GitConfig = [
  ['maintenance.auto', 'false'],
  ['gc.auto', '0'],
  ['fetch.writeCommitGraph', 'false'],
];

export const refOf = (branch: string | undefined): string => (branch ? `refs/heads/${branch}` : 'HEAD');

/** The user's own repository, which is never changed: what a partial clone lacks is fetched into a scratch folder. */
export async function ownClone(
  folder: string,
  branch: string | undefined,
  scratch: Scratch,
  signal: AbortSignal,
): Promise<Clone> {
  const git = new Git(folder, folder, signal);
  const objects = resolve(folder, (await git.run(['rev-parse', '--git-path', 'objects'])).trimEnd());
  const { output } = await git.attempt([
    'config',
    '--get-regexp',
    '^(remote\\..*\\.promisor|extensions\\.partialclone)$',
  ]);
  const promisor = /^remote\.(.*)\.promisor true$|^extensions\.partialclone (.*)$/m
    .exec(output)
    ?.slice(1)
    .find(Boolean);
  if (!promisor) return { git, tip: refOf(branch), promisor };

  const aside = scratch.newPath();
  mkdirSync(aside);
  const variables = { GIT_OBJECT_DIRECTORY: aside, GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(objects) };
  return { git: git.with(NO_MAINTENANCE, variables), tip: refOf(branch), promisor };
}

/** A user's clone may have the branch as its own, as its origin's, or under another name, as what is checked out. */
export async function onBranch(clone: Clone, branch: string | undefined): Promise<Clone> {
  for (const tip of branch ? [refOf(branch), `refs/remotes/origin/${branch}`] : []) {
    const { fault } = await clone.git.attempt(['show-ref', '--verify', tip]);
    if (fault === undefined) return { ...clone, tip };
  }
  return clone;
}

/** Fetches those of the objects that a partial clone lacks, all at once. Git itself would ask for one at a time. */
export async function fetchMissing({ git, promisor }: Clone, blobs: ReadonlySet<string>): Promise<void> {
  if (!promisor || blobs.size === 0) return;
  const listing = await git.run(['cat-file', '--batch-all-objects', '--unordered', '--batch-check=%(objectname)']);
  const present = new Set(listing.split('\n'));
  const missing = [...blobs].filter((blob) => !present.has(blob));
  if (missing.length === 0) return;
  await git
    .with([['fetch.negotiationAlgorithm', 'noop']])
    .run([...FETCH, '--stdin', '--', promisor], missing.join('\n'));
}
