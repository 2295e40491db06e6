import type { Worker } from 'node:worker_threads';
import { Failure } from '../core/failure.js';
import { startWorker } from '../core/workers.js';
import type { Bookmarks } from '../sink/writing/bookmarks.js';
import type { Receipt, SinkOptions } from '../sink/writing/sink.js';
import type { SinkCalls, SinkReply } from './sink-worker.js';
import type { Store } from './store-results.js';

/** A smaller buffer is quicker to copy than to move. */
const MOVED_FROM_BYTES = 64 * 1024;

export type SinkThreadOptions = SinkOptions & { readonly notice?: (text: string) => void };

/** The sink, on a thread of its own so that SQLite writes while the processor computes. Calls run in order. */
export class SinkThread {
  private readonly worker: Worker;
  private readonly awaited: Array<(reply: SinkReply) => void> = [];
  private crash: SinkReply | undefined;

  constructor({ notice, ...options }: SinkThreadOptions) {
    this.worker = startWorker('sink', options);
    this.worker.on('message', (reply: SinkReply | { readonly notice: string }) =>
      'notice' in reply ? notice?.(reply.notice) : this.awaited.shift()?.(reply),
    );
    this.worker.on('error', (error: Error) => {
      this.crash = { error: error.stack ?? error.message, isFailure: false };
      for (const answer of this.awaited.splice(0)) answer(this.crash);
    });
    // If it cannot be opened, every later call fails with the reason.
    this.call('open').catch(() => {});
  }

  async call<Name extends Exclude<keyof SinkCalls, 'store'>>(
    name: Name,
    ...args: Parameters<SinkCalls[Name]>
  ): Promise<ReturnType<SinkCalls[Name]>> {
    return (await this.ask(name, args)) as ReturnType<SinkCalls[Name]>;
  }

  /** Large weeks move to the sink's thread uncopied, and are empty here afterwards. */
  readonly store: Store = async (results) => {
    const large = results.flatMap((result) =>
      result.kind === 'week' && result.figures.byteLength > MOVED_FROM_BYTES ? [result.figures.buffer] : [],
    );
    return (await this.ask('store', [results], large as ArrayBuffer[])) as Receipt[];
  };

  /** Runs a method of the database's bookmarks, within the open transaction. */
  async bookmarks<Method extends keyof Bookmarks>(
    method: Method,
    ...args: Parameters<Bookmarks[Method]>
  ): Promise<ReturnType<Bookmarks[Method]>> {
    return (await this.call('bookmarks', method, ...args)) as ReturnType<Bookmarks[Method]>;
  }

  async close(): Promise<void> {
    try {
      await this.call('close');
    } finally {
      await this.worker.terminate();
    }
  }

  private async ask(name: keyof SinkCalls, args: readonly unknown[], moved: ArrayBuffer[] = []): Promise<unknown> {
    const reply =
      this.crash ??
      (await new Promise<SinkReply>((answer) => {
        this.worker.postMessage({ name, args }, moved);
        this.awaited.push(answer);
      }));
    if ('error' in reply) throw reply.isFailure ? new Failure(reply.error) : new Error(reply.error);
    return reply.value;
  }
}

export async function withSink<Value>(
  options: SinkThreadOptions,
  work: (sink: SinkThread) => Promise<Value>,
): Promise<Value> {
  const sink = new SinkThread(options);
  try {
    return await work(sink);
  } finally {
    await sink.close();
  }
}
