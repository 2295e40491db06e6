import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFile, stat } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';

/** Above this, a thread pays for its start. */
const LARGE_FILE_BYTES = 32 * 2 ** 20;

const HASHING_THREAD = `
  const { parentPort, workerData } = require('node:worker_threads');
  const hash = require('node:crypto').createHash('sha256');
  const fs = require('node:fs');
  const chunk = Buffer.allocUnsafe(2 ** 20);
  const fd = fs.openSync(workerData, 'r');
  for (let read; (read = fs.readSync(fd, chunk)) > 0; ) hash.update(chunk.subarray(0, read));
  fs.closeSync(fd);
  parentPort.postMessage(hash.digest('hex'));`;

export function sha256Of(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A large file is hashed on another thread, so that this one can read it meanwhile. */
export async function hashFile(path: string): Promise<string> {
  if ((await stat(path)).size < LARGE_FILE_BYTES) return sha256Of(await readFile(path));
  const [hash] = await once(new Worker(HASHING_THREAD, { eval: true, workerData: path, execArgv: [] }), 'message');
  return hash;
}
