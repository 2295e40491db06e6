import type { Day } from '../../core/calendar.js';
import { withRoom } from '../../core/typed-arrays.js';
import type { Fold } from '../windows/calendar-window.js';
import type { DayValues } from '../windows/trailing-values.js';

const [DAYS, ORIGIN_DAY, ORIGIN_VALUE, SUM_X, SUM_Y, SUM_XX, SUM_XY] = [0, 1, 2, 3, 4, 5, 6];
const SUMS_PER_FIT = 7;

/**
 * Ordinary least squares of a value on the day, for many numbered series, from running sums in one array.
 * Both are measured from a series' first point, which keeps the sums of counts exact and a flat series exactly flat.
 */
export class LineFits {
  private sums = new Float64Array(0);

  /** Each place is a series. */
  addDay({ day, places, values }: DayValues): void {
    for (let row = 0; row < places.length; row++) this.addPoint(places[row], day, values[row]);
  }

  addPoint(series: number, day: Day, value: number): void {
    const at = series * SUMS_PER_FIT;
    if (at >= this.sums.length) this.sums = withRoom(this.sums, at + SUMS_PER_FIT);
    const { sums } = this;
    if (sums[at + DAYS]++ === 0) {
      sums[at + ORIGIN_DAY] = day;
      sums[at + ORIGIN_VALUE] = value;
    }
    const x = day - sums[at + ORIGIN_DAY];
    const y = value - sums[at + ORIGIN_VALUE];
    sums[at + SUM_X] += x;
    sums[at + SUM_Y] += y;
    sums[at + SUM_XX] += x * x;
    sums[at + SUM_XY] += x * y;
  }

  /** Describes each series that has at least `minimumDays` points; by default the two that a line needs. */
  map<Row>(describe: (series: number) => Row, minimumDays = 2): Row[] {
    const rows: Row[] = [];
    for (let series = 0; series * SUMS_PER_FIT < this.sums.length; series++) {
      if (this.days(series) >= minimumDays) rows.push(describe(series));
    }
    return rows;
  }

  days(series: number): number {
    return this.sum(series, DAYS);
  }

  /** NaN for a series that has no line. */
  slope(series: number): number {
    const days = this.days(series);
    const sumX = this.sum(series, SUM_X);
    const covariance = days * this.sum(series, SUM_XY) - sumX * this.sum(series, SUM_Y);
    return covariance / (days * this.sum(series, SUM_XX) - sumX * sumX);
  }

  total(series: number): number {
    return this.sum(series, SUM_Y) + this.sum(series, ORIGIN_VALUE) * this.days(series);
  }

  /** The line's value on a day, but never below zero. */
  forecast(series: number, day: Day): number {
    const days = this.days(series);
    const fromMeanDay = day - this.sum(series, ORIGIN_DAY) - this.sum(series, SUM_X) / days;
    return Math.max(0, this.total(series) / days + this.slope(series) * fromMeanDay);
  }

  private sum(series: number, which: number): number {
    return this.sums[series * SUMS_PER_FIT + which];
  }
}

export const placeFits: Fold<DayValues, LineFits> = {
  start: () => new LineFits(),
  add: (fits, day) => fits.addDay(day),
};
