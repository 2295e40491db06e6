import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** The built form of the module `NAME-worker.ts`, whichever folder that is in. */
export function workerPath(name: string): string {
  return createRequire(import.meta.url).resolve(`#workers/${name}`);
}

export function startWorker(name: string, workerData?: unknown): Worker {
  // The flags of a host program, such as a loader's, are not meant for this code.
  return new Worker(workerPath(name), { workerData, execArgv: [] });
}
