import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { entryOf } from '../../core/collections.js';
import type { Target } from '../fetching/address.js';
import type { DownloadJob } from '../fetching/http/download.js';
import { type Input, inRole, withoutRepeats } from '../fetching/input-file.js';
import { localFiles } from '../fetching/local-files.js';
import { RemoteFile } from '../fetching/remote-file.js';
import type { Scratch } from '../scratch.js';
import { PolledUrl } from './polled-url.js';

/** A local file is read once it has not changed for this long. */
const QUIET_MS = 2000;
/** How long the other sources wait for a slow server. */
const ROUND_MS = 2000;

/** What the targets hold at one moment. */
export interface Poll {
  readonly inputs: readonly Input[];
  /** The locations that were just looked at, or whose server has answered since the last poll. */
  readonly checked: ReadonlySet<string>;
}

/** Keeps track of what the targets hold: it asks each URL when it is due, and marks local files that are still changing. */
export class Watcher {
  private readonly remotes = new Map<string, PolledUrl>();
  private paths = new Set<string>();
  private firstSeen = new Map<string, number>();

  constructor(
    private readonly everyMs: number,
    private readonly scratch: Scratch,
    private readonly job: DownloadJob,
  ) {
    // Each download under way listens to it.
    setMaxListeners(0, job.signal);
  }

  async poll(targets: readonly Target[]): Promise<Poll> {
    const remotes = targets.flatMap((target) => {
      if (target.kind !== 'url') return [];
      const make = (): PolledUrl => new PolledUrl(new RemoteFile(target, this.scratch), this.everyMs, this.job);
      return [{ url: entryOf(this.remotes, target.url.href, make), role: target.role }];
    });
    // The files of one source are never from different rounds: none is asked before the slowest has been used, and
    // all are asked again if one copy is gone.
    const busy = new Set(remotes.flatMap(({ url, role }) => (url.isBusy ? [role.source] : [])));
    const isAnyLost = remotes.some(({ url }) => url.isLost);
    const roundStart = performance.now();
    const asked = remotes.filter(({ url, role }) => !busy.has(role.source) && url.askIfDue(roundStart, isAnyLost));
    if (asked.length > 0) {
      await Promise.race([
        Promise.all(asked.map(({ url }) => url.answer)),
        setTimeout(ROUND_MS, undefined, { ref: false }),
      ]);
      // A URL whose source is not known yet could belong to any of them, so all wait for it.
      await Promise.all(asked.map(({ url, role }) => role.source ?? url.answer));
    }

    const local = this.markChanging(
      targets.flatMap((target) => (target.kind === 'path' ? inRole(localFiles(target.path), target.role) : [])),
    );
    const answered = remotes.filter(({ url }) => url.takeAnswer()).map(({ url }) => url.file);
    return {
      inputs: withoutRepeats([...remotes.flatMap(({ url, role }) => inRole(url.inputs(), role)), ...local]),
      checked: new Set([...answered, ...local].map(({ location }) => location)),
    };
  }

  /** Resolves once no download is under way. */
  async idle(): Promise<void> {
    await Promise.all([...this.remotes.values()].map(({ answer }) => answer));
  }

  private markChanging(inputs: readonly Input[]): Input[] {
    const now = performance.now();
    const paths = new Set(inputs.map((input) => input.location));
    // A file that vanishes may be about to be replaced, so the rest wait again before they load without it.
    const before = [...this.paths].every((path) => paths.has(path)) ? this.firstSeen : new Map<string, number>();
    this.paths = paths;
    this.firstSeen = new Map();
    return inputs.map((input) => {
      if (input.kind === 'missing') return input;
      const state = `${input.path} ${input.version}`;
      const since = before.get(state) ?? now;
      this.firstSeen.set(state, since);
      return { ...input, isChanging: now - since < QUIET_MS };
    });
  }
}
