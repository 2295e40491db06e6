import { entryOf } from '../../core/collections.js';
import type { MergedResult } from '../../core/result.js';
import { OpenWeek } from './open-week.js';
import { type PackedResult, packWindow } from './packed-result.js';

/**
 * A week is stored once it is whole. In a slow replay its days so far are stored ahead of that, as a preview. That costs a
 * second write of each row, so it is done only after a delay that grows with the number of places.
 */
const PREVIEW_WAIT_MS = 50;
const PREVIEW_WAIT_MS_PER_PLACE = 0.05;

interface Packing {
  readonly week: OpenWeek;
  readonly source: string;
  /** When the oldest day that the sink has not seen was added. */
  unseenSince: number | undefined;
}

/** Turns results into what the sink stores. It runs beside the processor, to spare the sink's thread. */
export class ResultPacker {
  private readonly editions = new Map<string, Packing>();

  get hasUnseenDays(): boolean {
    return [...this.editions.values()].some(({ unseenSince }) => unseenSince !== undefined);
  }

  pack(result: MergedResult): PackedResult[] {
    const { edition, source } = result;
    switch (result.kind) {
      case 'watermark':
        return [];
      case 'window':
        return [{ edition, source, ...packWindow(result) }];
      case 'daily': {
        const packing = entryOf(this.editions, edition, () => ({
          week: new OpenWeek(),
          source,
          unseenSince: undefined,
        }));
        const closed = packing.week.endsBefore(result.day) ? this.closeWeek(edition) : [];
        packing.week.add(result);
        packing.unseenSince ??= performance.now();
        return closed;
      }
      case 'ranks':
        this.editions.get(edition)?.week.addRanks(result);
        return [];
      case 'end':
      case 'abort': {
        const closed = result.kind === 'end' ? this.closeWeek(edition) : [];
        this.editions.delete(edition);
        return [...closed, result];
      }
      default:
        return [result];
    }
  }

  /** The open weeks of slow editions, so that a paced replay shows each day as it closes. */
  previews(): PackedResult[] {
    return [...this.editions].flatMap(([edition, packing]) => {
      const { week, source, unseenSince = Number.POSITIVE_INFINITY } = packing;
      if (performance.now() - unseenSince < PREVIEW_WAIT_MS + week.rows * PREVIEW_WAIT_MS_PER_PLACE) return [];
      packing.unseenSince = undefined;
      return [{ edition, source, ...week.preview() }];
    });
  }

  private closeWeek(edition: string): PackedResult[] {
    const packing = this.editions.get(edition);
    if (!packing?.week.rows) return [];
    packing.unseenSince = undefined;
    return [{ edition, source: packing.source, ...packing.week.close() }];
  }
}
