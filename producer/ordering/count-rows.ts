import type { Day } from '../../core/calendar.js';
import type { SourceRules } from '../layouts/layout.js';
import type { EditionRows } from './edition-rows.js';

/** How many rows the edition has once repeats are gone. */
export function countRows(rows: EditionRows, days: readonly Day[], keyCount: number, rules: SourceRules): number {
  if (rules.keepsRepeats) return rows.added;
  const lastDays = new Float64Array(keyCount).fill(Number.NaN);
  let count = 0;
  for (const day of days) {
    const { keys } = rows.sorter.read(day);
    for (let row = 0; row < keys.length; row++) {
      if (lastDays[keys[row]] !== day) count++;
      lastDays[keys[row]] = day;
    }
  }
  return count;
}
