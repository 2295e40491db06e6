import { mkdirSync } from 'node:fs';
import { Failure } from '../../../core/failure.js';
import type { Scratch } from '../../scratch.js';
import type { DownloadJob } from '../http/download.js';
import { credentialsOf } from '../http/send-request.js';
import { locationOf, type RemoteAddress } from '../http/urls.js';
import { type Clone, FETCH, NO_MAINTENANCE, refOf } from './clones.js';
import { Git, type GitConfig } from './git.js';
import { type HashName, ObjectCache } from './object-cache.js';

const WITHOUT_FILES: GitConfig = [
  ['remote.origin.promisor', 'true'],
  ['remote.origin.partialCloneFilter', 'blob:none'],
];
/**
 * A server of static files can only give a whole repository, and asking it for less makes git call itself without end.
 * Any depth, even this one that means no limit, makes git refuse such a server first.
 */
const WHOLE_DEPTH = '--depth=2147483647';

const TIP = 'refs/remotes/origin/wanted';

/**
 * Fetches the commits and folder listings of a remote repository, without its files if it can.
 * Each run has a repository of its own in the scratch folder, and shares only the objects with others. Git writes those
 * without locks, so runs can overlap, and one that is killed leaves nothing in the way of the next.
 */
export async function cachedClone(
  address: RemoteAddress,
  branch: string | undefined,
  job: DownloadJob & { readonly scratch: Scratch },
  hashName: HashName = 'sha1',
): Promise<Clone> {
  const location = locationOf(address.url);
  const cache = new ObjectCache(address.url, hashName);
  await cache.dropIfDamaged();
  const folder = job.scratch.newPath();
  mkdirSync(folder);
  const git = new Git(folder, location, job.signal).with([...NO_MAINTENANCE, ...remoteConfig(address, job)], {
    GIT_DIR: folder,
    GIT_OBJECT_DIRECTORY: cache.objects,
    GIT_DEFAULT_HASH: hashName,
    GIT_TERMINAL_PROMPT: '0',
    // Of the proxy variables, git reads this one in lower case only.
    http_proxy: process.env.http_proxy || process.env.HTTP_PROXY,
  });
  await git.run(['init', '--quiet', '--bare', '--template=']);
  // The server leaves out all that lies behind a known commit, so that must really be there.
  const known = cache.lastTip(branch);
  if (known && (await git.attempt(['rev-list', '--quiet', known])).fault === undefined) {
    await git.run(['update-ref', TIP, known]);
  }

  const wanted = ['origin', `+${refOf(branch)}:${TIP}`];
  const partial = git.with(WITHOUT_FILES);
  const { fault } = await partial.with([], { LC_ALL: 'C' }).attempt([...FETCH, WHOLE_DEPTH, ...wanted]);
  if (fault?.includes('mismatched algorithms') && hashName === 'sha1')
    return cachedClone(address, branch, job, 'sha256');
  if (fault?.includes('dumb http')) await git.run([...FETCH, ...wanted]);
  else if (fault !== undefined) throw new Failure(`${location}: ${fault}`);
  cache.noteTip(branch, (await git.run(['rev-parse', TIP])).trim());
  return fault === undefined ? { git: partial, tip: TIP, promisor: 'origin' } : { git, tip: TIP, promisor: undefined };
}

function remoteConfig({ url, getsUserHeaders }: RemoteAddress, job: DownloadJob): GitConfig {
  const secrets = [...credentialsOf(url), ...(getsUserHeaders ? job.headers : [])];
  return [
    ['remote.origin.url', locationOf(url)],
    ['http.lowSpeedLimit', '1'],
    ['http.lowSpeedTime', String(Math.ceil(job.timeoutMs / 1000))],
    // Objects are kept in packs, which have a checksum.
    ['fetch.unpackLimit', '1'],
    ...secrets.map((header) => ['http.extraHeader', header.join(': ')] as const),
    // Git would hand the headers to the next host.
    ...(secrets.length > 0 ? [['http.followRedirects', 'false'] as const] : []),
  ];
}
