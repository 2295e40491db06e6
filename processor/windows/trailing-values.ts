import type { Day } from '../../core/calendar.js';
import type { SeriesDescription } from '../../core/edition.js';
import { ROUNDING_ERROR } from '../../core/floating-point.js';
import { withRoom } from '../../core/typed-arrays.js';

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

const bitsIn = (bits: number): number => (bits === 0 ? 0 : 1 + bitsIn(bits & (bits - 1)));

/** A ring buffer of each place's last eight days. Every kind of series sums seven of them, and they differ only in the divisor. */
export class TrailingValues {
  private slots = new Float64Array(0);
  private firstDays = new Int32Array(0);
  private lastDays = new Int32Array(0);
  /** Bit `n` says whether the place reported `n` days before its last day. */
  private reported = new Int32Array(0);
  private readonly isLevel: boolean;
  private readonly isWeekly: boolean;

  constructor({ isLevel, cadence }: SeriesDescription) {
    this.isLevel = isLevel === true;
    this.isWeekly = cadence === 'weekly';
  }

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
      const days = this.divisor(place, 0);
      const daysBefore = this.divisor(place, 1);

      averages[row] = sum / (days * scale);
      // One division of exact integers, so that equal ratios give equal numbers and tie.
      increases[row] = sumBefore > 0 ? (100 * (sum * daysBefore - sumBefore * days)) / (sumBefore * days) : Number.NaN;
    }
    return { day, places, values, averages, increases };
  }

  /** For the window that ends `back` days before the place's last day. */
  private divisor(place: number, back: number): number {
    if (this.isLevel) return bitsIn((this.reported[place] >> back) & (2 ** WINDOW_DAYS - 1));
    if (this.isWeekly) return WINDOW_DAYS;
    return Math.min(WINDOW_DAYS, this.lastDays[place] - back - this.firstDays[place] + 1);
  }

  private isInMillionths(base: number): boolean {
    for (let slot = base; slot < base + SLOTS; slot++) {
      const millionths = this.slots[slot] * MILLION;
      if (!(Math.abs(millionths - Math.round(millionths)) <= Math.abs(millionths) * ROUNDING_ERROR)) return false;
    }
    return true;
  }

  private record(place: number, day: Day, value: number): void {
    if (place >= this.lastDays.length) {
      this.firstDays = withRoom(this.firstDays, place + 1);
      this.lastDays = withRoom(this.lastDays, place + 1, NEVER);
      this.reported = withRoom(this.reported, place + 1);
      this.slots = withRoom(this.slots, this.lastDays.length * SLOTS);
    }
    const lastDay = this.lastDays[place];
    if (lastDay === NEVER) this.firstDays[place] = day;
    for (let missed = Math.max(lastDay + 1, day - WINDOW_DAYS); missed < day; missed++) {
      this.slots[place * SLOTS + (missed & SLOT_MASK)] = 0;
    }
    this.slots[place * SLOTS + (day & SLOT_MASK)] = value;
    this.reported[place] = (this.reported[place] << Math.min(day - lastDay, SLOTS)) | 1;
    this.lastDays[place] = day;
  }
}
