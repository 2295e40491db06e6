import { createReadStream, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { entryOf } from '../../core/collections.js';
import { Failure } from '../../core/failure.js';
import { pause } from '../../core/pause.js';
import type { Scratch } from '../scratch.js';
import type { Target } from './address.js';
import type { DownloadJob } from './http/download.js';
import { type Input, inRole, withoutRepeats } from './input-file.js';
import { localFiles } from './local-files.js';
import { RemoteFile } from './remote-file.js';
import { spool } from './spool.js';

const RETRY_WAITS_MS = [500, 2000];
const LONGEST_RETRY_AFTER_MS = 60_000;

/** Gets every target once. A path that does not exist is a mistake in the command, so nothing is loaded. */
export async function gatherInputs(targets: readonly Target[], scratch: Scratch, job: DownloadJob): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const target of targets) {
    if (target.kind === 'path') inputs.push(...inRole(await readPath(target.path, scratch, job), target.role));
  }
  const mistake = inputs.find((input) => input.kind === 'missing');
  if (mistake) throw new Failure(mistake.reason);

  const downloads = new Map<string, Promise<Input[]>>();
  for (const target of targets) {
    if (target.kind !== 'url') continue;
    const fetched = entryOf(downloads, target.url.href, () => fetchWithRetries(new RemoteFile(target, scratch), job));
    inputs.push(...inRole(await fetched, target.role));
  }
  return withoutRepeats(inputs);
}

async function readPath(path: string, scratch: Scratch, { signal }: DownloadJob): Promise<Input[]> {
  // A file is read more than once, so what can only be read once is copied first.
  const copy = async (stream: Readable, name: string, location: string): Promise<Input[]> => {
    const copyPath = scratch.newPath();
    await spool(addAbortSignal(signal, stream), copyPath, location);
    return [{ kind: 'file', name, location, path: copyPath }];
  };
  if (path === '-') return copy(process.stdin, '-', 'standard input');
  const stats = existsSync(path) ? statSync(path) : undefined;
  return stats && !stats.isFile() && !stats.isDirectory()
    ? copy(createReadStream(path), basename(path), path)
    : localFiles(path);
}

async function fetchWithRetries(remote: RemoteFile, job: DownloadJob): Promise<Input[]> {
  await remote.refresh(job);
  for (const usualWait of RETRY_WAITS_MS) {
    const wait = Math.max(usualWait, remote.failure?.retryAfterMs ?? 0);
    if (!remote.failure?.isTransient || wait > LONGEST_RETRY_AFTER_MS) break;
    await pause(wait, job.signal);
    await remote.refresh(job);
  }
  return remote.inputs();
}
