import type { DownloadJob } from '../fetching/http/download.js';
import type { Input } from '../fetching/input-file.js';
import type { RemoteFile } from '../fetching/remote-file.js';

const FIRST_BACKOFF_MS = 5000;
const MAX_DOUBLINGS = 10;
/** Backing off stops at the usual interval, or at this if the interval is shorter. */
const LONGEST_BACKOFF_MS = 5 * 60_000;

/** How long to leave a URL alone after its `failures`th transient failure in a row. */
export function backoffMs(failures: number, everyMs: number): number {
  const doubled = Math.min(everyMs, FIRST_BACKOFF_MS) * 2 ** Math.min(failures, MAX_DOUBLINGS);
  return Math.min(doubled, Math.max(everyMs, LONGEST_BACKOFF_MS));
}

/** A URL that is asked again and again, in the background. */
export class PolledUrl {
  /** Resolves when the latest request has ended, however it did. */
  answer: Promise<void> = Promise.resolve();
  private state: 'asking' | 'answered' | 'idle' = 'idle';
  private dueAt = 0;
  private failures = 0;
  private crash: unknown;

  constructor(
    readonly file: RemoteFile,
    private readonly everyMs: number,
    private readonly job: DownloadJob,
  ) {}

  get isBusy(): boolean {
    return this.state !== 'idle';
  }

  /** Its copy is gone, and there is no reason not to ask for another at once. */
  get isLost(): boolean {
    return !this.isBusy && !this.file.failure && !this.file.isHoldingBack && this.file.isLost;
  }

  /** Starts a request if one is due, or `isUrgent` and its last request succeeded. Says whether it did. */
  askIfDue(roundStart: number, isUrgent: boolean): boolean {
    const isDue = roundStart >= this.dueAt || (isUrgent && !this.file.failure);
    if (this.isBusy || !isDue) return false;
    this.state = 'asking';
    this.answer = this.ask(roundStart).catch((error: unknown) => {
      this.crash = error;
    });
    return true;
  }

  /** Whether the server has answered since this was last called. */
  takeAnswer(): boolean {
    if (this.crash) throw this.crash;
    if (this.state !== 'answered') return false;
    this.state = 'idle';
    return true;
  }

  inputs(): Input[] {
    const { location, failure, isLost } = this.file;
    if (this.state !== 'asking' && (failure || !isLost)) return this.file.inputs();
    return [{ kind: 'missing', location, reason: `${location}: it is being downloaded`, isChanging: true }];
  }

  private async ask(roundStart: number): Promise<void> {
    await this.file.refresh(this.job);
    const { failure } = this.file;
    this.failures = failure?.isTransient ? this.failures + 1 : 0;
    // Healthy URLs fall due together, so that the files of one source are never from different rounds.
    this.dueAt = failure?.isTransient
      ? performance.now() + Math.max(backoffMs(this.failures, this.everyMs), failure.retryAfterMs ?? 0)
      : (Math.floor(roundStart / this.everyMs) + 1) * this.everyMs;
    this.state = 'answered';
  }
}
