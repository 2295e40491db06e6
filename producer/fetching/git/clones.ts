import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { causeOf, Failure } from '../../../core/failure.js';
import type { Scratch } from '../../scratch.js';
import type { DownloadJob } from '../http/download.js';
import { credentialsOf } from '../http/get.js';
import { fileNameOf, locationOf, type RemoteAddress } from '../http/urls.js';
import { Git, type GitConfig } from './git.js';

/** A repository on this machine. */
export interface Clone {
  readonly git: Git;
  /** The newest commit of the history. */
  readonly tip: string;
  /** In a partial clone, the remote that has the files which it lacks. */
  readonly promisor: string | undefined;
}

const FETCH = ['fetch', '--quiet', '--no-tags', '--no-write-fetch-head', '--recurse-submodules=no'];

const WITHOUT_FILES: GitConfig = [
  ['remote.origin.promisor', 'true'],
  ['remote.origin.partialCloneFilter', 'blob:none'],
];
/**
 * A server of static files can only give a whole repository, and asking it for less makes git call itself without end.
 * Any depth, even this one that means no limit, makes git refuse such a server first.
 */
const WHOLE_DEPTH = '--depth=2147483647';

const refOf = (branch: string | undefined): string => (branch ? `refs/heads/${branch}` : 'HEAD');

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
  const untouched: GitConfig = [
    ['maintenance.auto', 'false'],
    ['fetch.writeCommitGraph', 'false'],
  ];
  const variables = { GIT_OBJECT_DIRECTORY: aside, GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(objects) };
  return { git: git.with(untouched, variables), tip: refOf(branch), promisor };
}

/** A user's clone may have the branch as its own, as its origin's, or under another name, as what is checked out. */
export async function onBranch(clone: Clone, branch: string | undefined): Promise<Clone> {
  for (const tip of branch ? [refOf(branch), `refs/remotes/origin/${branch}`] : []) {
    const { fault } = await clone.git.attempt(['show-ref', '--verify', tip]);
    if (fault === undefined) return { ...clone, tip };
  }
  return clone;
}

/** Brings the cached commits and folder listings of a remote repository up to date, without its files if it can. */
export async function cachedClone(
  { url, isUsers }: RemoteAddress,
  branch: string | undefined,
  job: DownloadJob,
): Promise<Clone> {
  const location = locationOf(url);
  const name = `${fileNameOf(url).replace(/[^\w.-]/g, '')}-${createHash('sha256').update(location).digest('hex').slice(0, 12)}`;
  const folder = join(cacheFolder(), 'epistream', name);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Failure(
      `${folder}: ${causeOf(error)}. Set XDG_CACHE_HOME to another folder, or name a clone with --repo`,
    );
  }
  const secrets = [...credentialsOf(url), ...(isUsers ? job.headers : [])];
  const config: GitConfig = [
    ['remote.origin.url', location],
    ['http.lowSpeedLimit', '1'],
    ['http.lowSpeedTime', String(Math.ceil(job.timeoutMs / 1000))],
    ...secrets.map((header) => ['http.extraHeader', header.join(': ')] as const),
    // Git would hand the headers to the next host.
    ...(secrets.length > 0 ? [['http.followRedirects', 'false'] as const] : []),
  ];
  // Of the proxy variables, git reads this one in lower case only.
  const variables = { GIT_TERMINAL_PROMPT: '0', http_proxy: process.env.http_proxy || process.env.HTTP_PROXY };
  const git = new Git(folder, location, job.signal).with(config, { ...variables, GIT_DIR: folder });
  const tip = `refs/remotes/origin/${branch ?? 'HEAD'}`;
  await git.run(['init', '--quiet', '--bare']);
  const wanted = ['origin', `+${refOf(branch)}:${tip}`];
  const partial = git.with(WITHOUT_FILES);
  const { fault } = await partial.with([], { LC_ALL: 'C' }).attempt([...FETCH, WHOLE_DEPTH, ...wanted]);
  if (fault === undefined) return { git: partial, tip, promisor: 'origin' };
  if (!fault.includes('dumb http')) throw new Failure(`${location}: ${fault}`);
  await git.run([...FETCH, ...wanted]);
  return { git, tip, promisor: undefined };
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

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return resolve(XDG_CACHE_HOME || LOCALAPPDATA || usual);
}
