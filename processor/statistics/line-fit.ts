import type { Day } from '../../core/calendar.js';

const [DAYS, ORIGIN_DAY, ORIGIN_VALUE, SUM_X, SUM_Y, SUM_XX, SUM_XY] = [0, 1, 2, 3, 4, 5, 6];
export const SUMS_PER_FIT = 7;

/** Adds a point to the fit whose sums start at `at`. */
export function addPoint(sums: Float64Array, at: number, day: Day, value: number): void {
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

/** NaN where the fit whose sums start at `at` has no line. */
export function slopeAt(sums: Float64Array, at: number): number {
  const days = sums[at + DAYS];
  const sumX = sums[at + SUM_X];
  return (days * sums[at + SUM_XY] - sumX * sums[at + SUM_Y]) / (days * sums[at + SUM_XX] - sumX * sumX);
}

/**
 * Ordinary least squares of a value on the day, from running sums, which many fits can keep in one array.
 * Both are measured from the first point, which keeps the sums of counts exact and a flat series exactly flat.
 */
export class LineFit {
  constructor(
    private readonly sums: Float64Array = new Float64Array(SUMS_PER_FIT),
    private readonly at = 0,
  ) {}

  add(day: Day, value: number): void {
    addPoint(this.sums, this.at, day, value);
  }

  get days(): number {
    return this.sum(DAYS);
  }

  /** A line needs two points. */
  get isDefined(): boolean {
    return this.days >= 2;
  }

  get slope(): number {
    return slopeAt(this.sums, this.at);
  }

  get total(): number {
    return this.sum(SUM_Y) + this.sum(ORIGIN_VALUE) * this.days;
  }

  /** The line's value on a day, but never below zero. */
  forecast(day: Day): number {
    const meanDay = this.sum(SUM_X) / this.days;
    return Math.max(0, this.total / this.days + this.slope * (day - this.sum(ORIGIN_DAY) - meanDay));
  }

  private sum(which: number): number {
    return this.sums[this.at + which];
  }
}
