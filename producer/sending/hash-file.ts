import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFile, stat } from 'node:fs/promises';
import { startWorker } from '../../core/workers.js';
import { LARGE_FILE_BYTES } from '../limits.js';

export function sha256Of(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A large file is hashed on another thread, so that this one can read it meanwhile. */
export async function hashFile(path: string): Promise<string> {
  if ((await stat(path)).size < LARGE_FILE_BYTES) return sha256Of(await readFile(path));
  const [hash] = await once(startWorker('hash', path), 'message');
  return hash;
}
