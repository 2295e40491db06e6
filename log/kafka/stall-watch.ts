import { type Day, dateOf } from '../../core/calendar.js';
import type { Address, EditionHeader } from '../../core/edition.js';
import { pause } from '../../core/pause.js';

const STALL_MS = 60_000;
const LOOK_EVERY_MS = 1000;

export type Watched = Address & { readonly kind: string; readonly header?: EditionHeader; readonly day?: Day | null };

interface Unfinished {
  readonly source: string;
  /** The partitions that have not ended, and the last day of each. */
  readonly awaited: Map<number, Day | undefined>;
  isAborted: boolean;
  /** Undefined once its stall is reported. */
  heardAt: number | undefined;
}

/** Says what a reader is waiting for, when an edition that has begun has not moved for a minute. */
export class StallWatch {
  private readonly editions = new Map<string, Unfinished>();

  /** The reader of the results needs every partition of an edition. A processor needs only those that it has begun. */
  constructor(private readonly reads: 'events' | 'results') {}

  observe({ edition: token, partition, kind, header, day }: Watched): void {
    const edition = this.editions.get(token) ?? (header && this.begin(token, header));
    if (!edition) return;
    edition.heardAt = performance.now();
    if (kind === 'begin' || kind === 'watermark') edition.awaited.set(partition, day ?? undefined);
    if (kind !== 'end' && kind !== 'abort' && kind !== 'revoked') return;
    edition.isAborted ||= kind === 'abort';
    edition.awaited.delete(partition);
    if (edition.awaited.size === 0) this.finish(token, edition);
  }

  async run(notice: (text: string) => void, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      for (const edition of this.editions.values()) {
        if (edition.isAborted || edition.heardAt === undefined) continue;
        if (performance.now() - edition.heardAt < STALL_MS) continue;
        edition.heardAt = undefined;
        notice(this.describe(edition));
      }
      await pause(LOOK_EVERY_MS, signal);
    }
  }

  private begin(token: string, { source, partitions }: EditionHeader): Unfinished {
    const length = this.reads === 'results' ? partitions : 0;
    const awaited = new Map(Array.from({ length }, (_, partition) => [partition, undefined]));
    const edition = { source, awaited, isAborted: false, heardAt: undefined };
    this.editions.set(token, edition);
    return edition;
  }

  /** The editions of its source that began before it are superseded. */
  private finish(token: string, { source }: Unfinished): void {
    for (const [other, edition] of this.editions) {
      if (edition.source === source) this.editions.delete(other);
      if (other === token) return;
    }
  }

  private describe({ source, awaited }: Unfinished): string {
    const partitions = `partition${awaited.size > 1 ? 's' : ''} ${[...awaited.keys()].sort((a, b) => a - b).join(', ')}`;
    const day = Math.min(...Array.from(awaited.values(), (last) => last ?? Number.NaN));
    const suspects = this.reads === 'events' ? 'Is its producer running?' : 'Are its producer and a processor running?';
    return (
      `${source}: an edition has stalled for a minute, waiting for the ${this.reads} of ${partitions}` +
      `${Number.isNaN(day) ? '' : ` after ${dateOf(day)}`}. ${suspects}`
    );
  }
}
