import type { ShapedDay } from '../day-shaper.js';
import type { ValueCheck } from './value-check.js';

const FEWEST_ROWS = 14;
/** Real running totals are corrected now and then. Among this many rises, a few falls do not make them counts. */
const MANY_RISES = 500;
const RISES_PER_FALL = 10;

/** Finds running totals that are read as counts. */
export class UnflaggedTotals implements ValueCheck {
  readonly kind = 'unflagged totals';
  private readonly last: Float64Array;
  private readonly rowCounts: Int32Array;
  private rises = 0;
  private falls = 0;

  constructor(keys: number) {
    this.last = new Float64Array(keys).fill(Number.NaN);
    this.rowCounts = new Int32Array(keys);
  }

  watch({ reported: { keys, measures } }: ShapedDay): void {
    const { last, rowCounts } = this;
    const [values] = measures;
    for (let row = 0; row < keys.length; row++) {
      const key = keys[row];
      if (values[row] > last[key]) this.rises++;
      else if (values[row] < last[key]) this.falls++;
      last[key] = values[row];
      rowCounts[key]++;
    }
  }

  finding(): string | undefined {
    const { rises, falls, rowCounts } = this;
    const longPlaces = rowCounts.filter((count) => count >= FEWEST_ROWS).length;
    const neverFall = rises > 0 && falls === 0 && longPlaces === rowCounts.length;
    const hardlyFall = rises >= MANY_RISES && falls * RISES_PER_FALL <= rises && longPlaces * 2 > rowCounts.length;
    if (!neverFall && !hardlyFall) return undefined;
    return `its values rise and ${falls === 0 ? 'never' : 'seldom'} fall. If they are running totals, add --cumulative`;
  }
}
