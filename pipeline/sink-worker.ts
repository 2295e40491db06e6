import { parentPort, workerData } from 'node:worker_threads';
import { Failure, messageOf } from '../core/failure.js';
import { RESULT_SCHEMA } from '../processor/registry.js';
import type { Bookmarks } from '../sink/writing/bookmarks.js';
import type { PackedResult } from '../sink/writing/packed-result.js';
import { type Receipt, Sink, type SinkOptions } from '../sink/writing/sink.js';

/** Readers see a closed window this soon, and a fast replay still commits seldom. */
const COMMIT_AFTER_MS = 100;
const RETRY_CHECKPOINT_MS = 250;

let sink: Sink;
let commitTimer: NodeJS.Timeout | undefined;
let failure: unknown;

function commit(): void {
  commitTimer = undefined;
  try {
    if (!sink.commit()) commitTimer = setTimeout(commit, RETRY_CHECKPOINT_MS);
  } catch (error) {
    failure ??= error;
  }
}

const calls = {
  open(): void {
    sink = new Sink(workerData as SinkOptions, RESULT_SCHEMA, (notice) => parentPort?.postMessage({ notice }));
  },
  store(results: readonly PackedResult[]): Receipt[] {
    return results.flatMap((result) => sink.store(result) ?? []);
  },
  currentEditions: () => sink.currentEditions(),
  bookmarks: (method: keyof Bookmarks, ...args: unknown[]): unknown =>
    sink.write(() => (sink.bookmarks[method] as (...args: unknown[]) => unknown)(...args)),
  close(): void {
    clearTimeout(commitTimer);
    sink?.close();
  },
};

export type SinkCalls = typeof calls;
export type SinkReply = { readonly value: unknown } | { readonly error: string; readonly isFailure: boolean };

parentPort?.on('message', ({ name, args }: { name: keyof SinkCalls; args: unknown[] }) => {
  let reply: SinkReply;
  try {
    // A failed transaction took earlier rows with it, so nothing more may be stored.
    if (failure && name !== 'close') throw failure;
    reply = { value: (calls[name] as (...args: unknown[]) => unknown)(...args) };
    if (name !== 'close') commitTimer ??= setTimeout(commit, COMMIT_AFTER_MS);
  } catch (error) {
    failure ??= error;
    const isFailure = error instanceof Failure;
    reply = { isFailure, error: (!isFailure && error instanceof Error && error.stack) || messageOf(error) };
  }
  parentPort?.postMessage(reply);
});
