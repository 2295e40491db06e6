import { dayOf } from '../../core/calendar.js';
import type { EditionHeader } from '../../core/edition.js';

const ITALY_FIRST_DAY = dayOf('2020-02-24');

/**
 * Gives a function that turns each key's running total, in an Italian file, into its change since the row before.
 * That is NaN for a key's first row, unless the edition starts on the day on which the publisher did.
 */
export function changeTracker({ firstDay }: EditionHeader): (key: number, total: number) => number {
  const totals = new Map<number, number>();
  const totalAtStart = firstDay !== null && firstDay <= ITALY_FIRST_DAY ? 0 : Number.NaN;
  return (key, total) => {
    const change = total - (totals.get(key) ?? totalAtStart);
    totals.set(key, total);
    return change;
  };
}
