import type { ShapedDay } from '../ordering/day-shaper.js';
import type { EditionSummary } from '../ordering/read-edition.js';

/** The table of values holds this many at most. A larger edition gives it every second date, or third, and so on. */
const MAX_TABLE_CELLS = 2 ** 21;

/** What the tests need to know of an edition's values, as published. It is gathered as the days are sent. */
export class ValueSummary {
  count = 0;
  rises = 0;
  falls = 0;
  fractions = 0;
  /** The first in the files. */
  firstFraction = { line: Number.POSITIVE_INFINITY, value: 0 };
  /** The last day that has any rows to send. */
  lastDay: ShapedDay | undefined;
  /** By key. */
  readonly rowCounts: Int32Array;
  /** The dates of the table, each with every key's value, or NaN. */
  readonly table: Array<{ readonly day: number; readonly values: Float64Array }> = [];
  private readonly latest: Float64Array;
  private readonly stride: number;
  private daysSeen = 0;

  constructor({ rows, census }: EditionSummary) {
    this.rowCounts = new Int32Array(rows.keys.length);
    this.latest = new Float64Array(rows.keys.length).fill(Number.NaN);
    this.stride = Math.ceil((rows.keys.length * census.allDays.length) / MAX_TABLE_CELLS);
  }

  add(shaped: ShapedDay): void {
    const { latest, rowCounts } = this;
    const {
      keys,
      lines,
      measures: [values],
    } = shaped.reported;
    const kept = this.daysSeen++ % this.stride === 0 ? new Float64Array(latest.length).fill(Number.NaN) : undefined;
    for (let row = 0; row < keys.length; row++) {
      const key = keys[row];
      const value = values[row];
      if (value > latest[key]) this.rises++;
      else if (value < latest[key]) this.falls++;
      latest[key] = value;
      rowCounts[key]++;
      if (kept) kept[key] = value;
      if (Number.isInteger(value)) continue;
      this.fractions++;
      if (lines[row] < this.firstFraction.line) this.firstFraction = { line: lines[row], value };
    }
    this.count += keys.length;
    if (kept) this.table.push({ day: shaped.day, values: kept });
    if (keys.length > 0) this.lastDay = shaped;
  }
}
