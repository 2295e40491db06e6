import { dateOf, dayOf } from '../core/calendar.js';

export interface Estimate {
  readonly estimate: number;
  readonly low: number | null;
  readonly high: number | null;
}

/** A row of the table `nowcast`. */
export interface NowcastRow extends Estimate {
  readonly place: string;
  readonly date: string;
  readonly reported: number;
}

/** Picks the rows of the 7 days that end on a date. */
export function inWeekTo(last: string): (row: { readonly date: string }) => boolean {
  const first = dateOf(dayOf(last) - 6);
  return ({ date }) => date >= first && date <= last;
}

/**
 * Where a figure is expected to settle, if it is a sum of values over `divisor` and `rows` nowcast some of them.
 * Its band runs from all their lows to all their highs.
 */
export function withLateReports(figure: number, rows: readonly NowcastRow[], divisor = 1): Estimate {
  // A negative count is a correction. Its estimate is 0 only because none may be lower.
  const late = rows.filter(({ reported, estimate }) => !(reported < 0 && estimate === 0));
  const settled = (bound: keyof Estimate): number =>
    late.reduce((sum, row) => sum + ((row[bound] ?? 0) - row.reported) / divisor, figure);
  const hasBand = rows.every(({ low, high }) => low !== null && high !== null);
  return {
    estimate: settled('estimate'),
    low: hasBand ? settled('low') : null,
    high: hasBand ? settled('high') : null,
  };
}
