import { dayOf } from '../../core/calendar.js';
import type { EditionHeader } from '../../core/edition.js';

const ITALY_FIRST_DAY = dayOf('2020-02-24');

/** Turns each key's running total in an Italian file into its change since the row before. */
export class ChangeTracker {
  private readonly totals = new Map<number, number>();
  private readonly totalAtStart: number;

  constructor({ firstDay }: EditionHeader) {
    this.totalAtStart = firstDay !== null && firstDay <= ITALY_FIRST_DAY ? 0 : Number.NaN;
  }

  /** NaN for a key's first row, unless the edition starts where the publisher did. */
  change(key: number, total: number): number {
    const change = total - (this.totals.get(key) ?? this.totalAtStart);
    this.totals.set(key, total);
    return change;
  }
}
