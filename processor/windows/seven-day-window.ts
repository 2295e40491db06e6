import { defer, map, type OperatorFunction } from 'rxjs';
import type { SeriesDescription } from '../../core/edition.js';
import { ascendingDays } from './ascending-days.js';
import { type DayAverages, type DayValues, TrailingValues } from './trailing-values.js';

/**
 * Emits, for each day as it arrives, every reporting place's average over the 7 calendar days that end there.
 * A missing day counts 0. In a place's first week the divisor is the days since its first row.
 *
 *     day      1  2  3  4  5  6  7  8  9
 *     window         [-----------------]    on day 9; its increase compares it with days 2 to 8
 */
export function sevenDayWindow(): OperatorFunction<DayValues, DayAverages> {
  return sevenDayWindowOf({});
}

/** The same for any series: a weekly count is always divided by 7, and a level by the values reported in the window. */
export function sevenDayWindowOf(series: SeriesDescription): OperatorFunction<DayValues, DayAverages> {
  return (days) =>
    defer(() => {
      const trailing = new TrailingValues(series);
      return days.pipe(
        ascendingDays(),
        map((day) => trailing.advance(day)),
      );
    });
}
