import { defer, map, type OperatorFunction } from 'rxjs';
import type { Day } from '../../core/calendar.js';
import { withRoom } from '../../core/typed-arrays.js';
import { ascendingDays } from './ascending-days.js';

/** One day's values, by column. Places are numbered from 0, and each occurs at most once. */
export interface DayValues {
  readonly day: Day;
  readonly places: Int32Array;
  readonly values: Float64Array;
}

export interface DayAverages extends DayValues {
  readonly averages: Float64Array;
  /** The rise of the average since the day before, in percent. NaN if that average is not positive. */
  readonly increases: Float64Array;
}

const WINDOW_DAYS = 7;
/** Today's window and yesterday's together span eight days, so `day & SLOT_MASK` is a day's slot. */
const SLOTS = 8;
const SLOT_MASK = SLOTS - 1;
const MILLION = 1e6;
const NEVER = -(2 ** 30);

class TrailingValues {
  private slots = new Float64Array(0);
  private firstDays = new Int32Array(0);
  private lastDays = new Int32Array(0);

  advance({ day, places, values }: DayValues): DayAverages {
    const averages = new Float64Array(places.length);
    const increases = new Float64Array(places.length);
    for (let row = 0; row < places.length; row++) {
      const place = places[row];
      this.record(place, day, values[row]);

      // Summed afresh, since a running sum of decimals would keep a residue of days long gone.
      const base = place * SLOTS;
      let shared = 0;
      for (let back = WINDOW_DAYS - 1; back >= 1; back--) shared += this.slots[base + ((day - back) & SLOT_MASK)];
      let sum = shared + values[row];
      let sumBefore = shared + this.slots[base + ((day - WINDOW_DAYS) & SLOT_MASK)];
      let scale = 1;
      if (!(Number.isInteger(sum) && Number.isInteger(sumBefore)) && this.isInMillionths(base)) {
        // Counted in millionths, decimals are as exact as whole numbers: 0.1 + 0.2 - 0.3 is 0, and equal ratios tie.
        scale = MILLION;
        sum = Math.round(sum * MILLION);
        sumBefore = Math.round(sumBefore * MILLION);
      }
      const age = day - this.firstDays[place];
      const days = Math.min(WINDOW_DAYS, age + 1);
      const daysBefore = Math.min(WINDOW_DAYS, age);

      averages[row] = sum / (days * scale);
      // One division of exact integers, so that equal ratios give equal numbers and tie.
      increases[row] = sumBefore > 0 ? (100 * (sum * daysBefore - sumBefore * days)) / (sumBefore * days) : Number.NaN;
    }
    return { day, places, values, averages, increases };
  }

  private isInMillionths(base: number): boolean {
    for (let slot = base; slot < base + SLOTS; slot++) {
      const millionths = this.slots[slot] * MILLION;
      if (!(Math.abs(millionths - Math.round(millionths)) <= Math.abs(millionths) * 1e-13)) return false;
    }
    return true;
  }

  private record(place: number, day: Day, value: number): void {
    if (place >= this.lastDays.length) {
      this.firstDays = withRoom(this.firstDays, place + 1);
      this.lastDays = withRoom(this.lastDays, place + 1, NEVER);
      this.slots = withRoom(this.slots, this.lastDays.length * SLOTS);
    }
    const lastDay = this.lastDays[place];
    if (lastDay === NEVER) this.firstDays[place] = day;
    for (let missed = Math.max(lastDay + 1, day - WINDOW_DAYS); missed < day; missed++) {
      this.slots[place * SLOTS + (missed & SLOT_MASK)] = 0;
    }
    this.slots[place * SLOTS + (day & SLOT_MASK)] = value;
    this.lastDays[place] = day;
  }
}

/**
 * Emits, for each day as it arrives, every reporting place's average over the 7 calendar days that end there.
 * A missing day counts 0. In a place's first week the divisor is the days since its first row.
 *
 *     day      1  2  3  4  5  6  7  8  9
 *     window         [-----------------]    on day 9; its increase compares it with days 2 to 8
 */
export function sevenDayWindow(): OperatorFunction<DayValues, DayAverages> {
  return (days) =>
    defer(() => {
      const trailing = new TrailingValues();
      return days.pipe(
        ascendingDays(),
        map((day) => trailing.advance(day)),
      );
    });
}
