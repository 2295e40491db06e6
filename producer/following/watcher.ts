import type { DownloadJob } from '../fetching/download.js';
import type { Input } from '../fetching/input-file.js';
import { localFiles } from '../fetching/local-files.js';
import { RemoteFile } from '../fetching/remote-file.js';
import { type Target, withoutRepeats } from '../fetching/targets.js';
import type { RemoteAddress } from '../fetching/upstreams.js';
import type { Scratch } from '../scratch.js';

const SETTLE_MS = 2000;
const FIRST_BACKOFF_MS = 5000;
const MAX_DOUBLINGS = 10;
/** Backing off stops at the usual interval, or at this if the interval is shorter. */
const LONGEST_BACKOFF_MS = 5 * 60_000;

interface Polled {
  readonly file: RemoteFile;
  dueAt: number;
  failures: number;
}

/** How long to leave a URL alone after its `failures`th passing failure in a row. */
export function backoffMs(failures: number, everyMs: number): number {
  const doubled = Math.min(everyMs, FIRST_BACKOFF_MS) * 2 ** Math.min(failures, MAX_DOUBLINGS);
  return Math.min(doubled, Math.max(everyMs, LONGEST_BACKOFF_MS));
}

/** Keeps track of what the targets hold: it asks each URL when it is due, and waits for local files to settle. */
export class Watcher {
  private readonly remotes = new Map<string, Polled>();
  private paths = new Set<string>();
  private firstSeen = new Map<string, number>();

  constructor(
    private readonly everyMs: number,
    private readonly scratch: Scratch,
    private readonly job: DownloadJob,
  ) {}

  async look(targets: readonly Target[]): Promise<Input[]> {
    const inputs: Input[] = [];
    const roundStart = performance.now();
    for (const target of targets) if (target.kind === 'url') inputs.push(...(await this.poll(target, roundStart)));
    const local = targets.flatMap((target) => (target.kind === 'path' ? localFiles(target.path) : []));
    return withoutRepeats([...inputs, ...this.markChanging(local)]);
  }

  private async poll(address: RemoteAddress, roundStart: number): Promise<Input[]> {
    const remote = this.remotes.get(address.url.href) ?? {
      file: new RemoteFile(address, this.scratch),
      dueAt: 0,
      failures: 0,
    };
    this.remotes.set(address.url.href, remote);
    if (roundStart >= remote.dueAt) {
      await remote.file.refresh(this.job);
      const { failure } = remote.file;
      remote.failures = failure?.isPassing ? remote.failures + 1 : 0;
      // Healthy URLs fall due together, so that the files of one source are never from different rounds.
      remote.dueAt = failure?.isPassing
        ? performance.now() + Math.max(backoffMs(remote.failures, this.everyMs), failure.retryAfterMs ?? 0)
        : (Math.floor(roundStart / this.everyMs) + 1) * this.everyMs;
    }
    return remote.file.inputs();
  }

  private markChanging(inputs: readonly Input[]): Input[] {
    const now = performance.now();
    const paths = new Set(inputs.map((input) => input.location));
    // A file that vanishes may be about to be replaced, so the rest must settle again before they load without it.
    const before = [...this.paths].every((path) => paths.has(path)) ? this.firstSeen : new Map<string, number>();
    this.paths = paths;
    this.firstSeen = new Map();
    return inputs.map((input) => {
      if (input.kind === 'missing') return input;
      const state = `${input.path} ${input.version}`;
      const since = before.get(state) ?? now;
      this.firstSeen.set(state, since);
      return { ...input, isChanging: now - since < SETTLE_MS };
    });
  }
}
