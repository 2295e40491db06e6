import { entryOf } from '../../core/collections.js';
import type { MergedResult } from '../../core/result.js';
import { OpenWeek } from './open-week.js';
import { type PackedResult, packWindow } from './packed-result.js';

/** Turns results into what the sink stores. It runs beside the processor, to spare the sink's thread. */
export class ResultPacker {
  /** By edition. */
  private readonly weeks = new Map<string, OpenWeek>();

  get hasUnsentDays(): boolean {
    return [...this.weeks.values()].some(({ unsentSince }) => unsentSince !== undefined);
  }

  pack(result: MergedResult): PackedResult[] {
    const { edition, source } = result;
    switch (result.kind) {
      case 'watermark':
        return [];
      case 'window':
        return [{ edition, source, ...packWindow(result) }];
      case 'daily':
        return entryOf(this.weeks, edition, () => new OpenWeek({ edition, source })).add(result);
      case 'ranks':
        this.weeks.get(edition)?.addRanks(result);
        return [];
      case 'end':
      case 'abort': {
        const week = this.weeks.get(edition);
        this.weeks.delete(edition);
        return week && result.kind === 'end' ? [...week.close(), result] : [result];
      }
      default:
        return [result];
    }
  }

  /** The open weeks of slow editions, so that a paced replay shows each day as it closes. */
  previews(): PackedResult[] {
    return [...this.weeks.values()].flatMap((week) => week.preview());
  }
}
