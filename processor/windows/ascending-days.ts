import { defer, type MonoTypeOperatorFunction, tap } from 'rxjs';
import type { Day } from '../../core/calendar.js';

/** Errors on a day that does not come after the one before: a window that has closed cannot take it. */
export function ascendingDays<Batch extends { readonly day: Day }>(): MonoTypeOperatorFunction<Batch> {
  return (days) =>
    defer(() => {
      let last = Number.NEGATIVE_INFINITY;
      return days.pipe(
        tap(({ day }) => {
          if (!(day > last)) throw new RangeError(`days must ascend, but day ${day} came after day ${last}`);
          last = day;
        }),
      );
    });
}
