import { existsSync } from 'node:fs';
import { isAbsolute, normalize, relative, sep } from 'node:path';
import { Failure } from '../../../core/failure.js';
import type { FileSettings } from '../../options/reading-options.js';
import { Refusal } from '../../refusal.js';
import type { Scratch } from '../../scratch.js';
import { type Address, addressOf } from '../address.js';
import { addressIn, type Feed } from '../feeds/feed.js';
import { gatherInputs } from '../gather-inputs.js';
import type { DownloadJob } from '../http/download.js';
import type { Role } from '../input-file.js';
import { cachedClone } from './cached-clone.js';
import { type Clone, onBranch, ownClone } from './clones.js';
import { GitRepository } from './git-repository.js';
import { listCommits } from './list-commits.js';

export interface HistoryJob extends DownloadJob {
  readonly scratch: Scratch;
}

/** Where a population file is now, and the path that it may have in the repository. */
interface Population {
  readonly address: Address;
  readonly path: string | undefined;
}

/** The past of some paths in a local repository, as the flags describe them. */
export async function historyOfPaths(
  folder: string,
  given: readonly string[],
  { source, populationFile }: FileSettings,
  job: HistoryJob,
): Promise<GitRepository> {
  const paths = given.map((path) => normalize(isAbsolute(path) ? relative(folder, path) : path));
  const clone = await ownClone(folder, undefined, job.scratch, job.signal);
  if (populationFile === undefined) return open(clone, paths, { source }, undefined, job);

  const address = addressOf(populationFile, job.mirror);
  // Like the paths, it may be named from the repository's folder.
  const isFromFolder = address.kind === 'path' && !isAbsolute(address.path) && !existsSync(address.path);
  const path = isFromFolder ? normalize(address.path) : pathWithin(folder, address);
  return open(clone, paths, { source }, { address, path }, job);
}

/** The past of a feed: from the repository that it names, or from the user's clone of it. */
export async function historyOfFeed(feed: Feed, folder: string | undefined, job: HistoryJob): Promise<GitRepository> {
  const { git, settings } = feed;
  if (!git) throw new Refusal(feed.location, 'it has no history. Add "git": {"repository": URL, "paths": [PATH]}');
  const origin = addressIn(feed, git.repository, job.mirror);
  let clone: Clone;
  if (folder !== undefined)
    clone = await onBranch(await ownClone(folder, undefined, job.scratch, job.signal), git.branch);
  else if (origin.kind === 'path') clone = await ownClone(origin.path, git.branch, job.scratch, job.signal);
  else clone = await cachedClone(origin, git.branch, job);

  const paths = [git.paths].flat().map(normalize);
  const role = { source: settings.source, feed: settings };
  const { populationFile } = settings;
  if (populationFile === undefined) return open(clone, paths, role, undefined, job);
  const address = addressIn(feed, populationFile, job.mirror);
  const listed = [git.paths].flat().find((path) => `/${populationFile}`.endsWith(`/${path}`));
  const path = listed ? normalize(listed) : pathWithin(clone.git.folder, address);
  return open(clone, paths, role, { address, path }, job);
}

function pathWithin(folder: string, address: Address): string | undefined {
  const path = address.kind === 'path' ? relative(folder, address.path) : '..';
  return path.split(sep)[0] === '..' || isAbsolute(path) ? undefined : path;
}

async function open(
  clone: Clone,
  paths: readonly string[],
  role: Role,
  population: Population | undefined,
  job: HistoryJob,
): Promise<GitRepository> {
  const populationPath = population?.path;
  const listing = await listCommits(
    clone.git,
    clone.tip,
    [...paths, ...(populationPath ? [populationPath] : [])],
    job.reporter,
  );
  const isCommitted = listing.commits.some(({ files }) =>
    files.some(({ known }) => normalize(known) === populationPath),
  );
  const outside = population && !isCommitted ? [{ ...population.address, role: { ...role, isPopulation: true } }] : [];
  // Today's file does not date the editions that it is used with.
  const others = (await gatherInputs(outside, job.scratch, job)).map((input) => {
    if (input.kind === 'missing') throw new Failure(input.reason);
    return { ...input, publishedAt: undefined };
  });
  return new GitRepository(clone, listing, { paths, role, populationPath, others });
}
