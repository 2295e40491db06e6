import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { causeOf, Failure } from '../../core/failure.js';
import { lockForWriting, WriterPresent } from '../../sink/writing/writer-lock.js';
import type { Position, Step } from './plan.js';

export interface WatchState extends Position {
  readonly database: string;
  /** A digest of the query and its key. */
  readonly watch: string;
  /** Kept before it is delivered, so that after a crash the very same message goes out again. */
  readonly pending?: Step;
}

/** Keeps a watch's position. One watcher has it at a time, since two would each send every message. */
export class StateFile {
  readonly close: () => void;

  constructor(readonly path: string) {
    try {
      this.close = lockForWriting(path);
    } catch (error) {
      throw new Failure(
        error instanceof WriterPresent
          ? `another watcher is using ${path}`
          : `cannot write ${path}: ${causeOf(error)}. Name another file with --state`,
      );
    }
  }

  read(watch: string): WatchState | undefined {
    if (!existsSync(this.path)) return undefined;
    let state: Partial<WatchState> | undefined;
    try {
      const text = readFileSync(this.path, 'utf8');
      if (text === '') return undefined;
      state = JSON.parse(text);
    } catch {
      // The check below reports it.
    }
    if (!Array.isArray(state?.shown))
      throw new Failure(`${this.path} is not the state of a watch, so it was left as it is`);
    if (state.watch !== watch)
      throw new Failure(`${this.path} is the state of another query or key; name another file with --state`);
    return state as WatchState;
  }

  write(state: WatchState): void {
    try {
      writeFileSync(`${this.path}.partial`, `${JSON.stringify(state)}\n`, { flush: state.pending !== undefined });
      renameSync(`${this.path}.partial`, this.path);
    } catch (error) {
      throw new Failure(`cannot write ${this.path}: ${causeOf(error)}`);
    }
  }
}
