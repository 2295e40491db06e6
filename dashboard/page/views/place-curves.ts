import { MS_PER_DAY } from '../../../core/calendar.js';
import { inWeekTo, type NowcastRow, withLateReports } from '../../late-reports.js';
import type { Curve, DailyRow } from '../charts/curves.js';
import type { NowcastPoint } from '../charts/lines.js';
import type { Measure } from '../measure.js';

/** The nowcast of the figure that a place's curve follows. */
export function curveNowcast(
  rows: readonly DailyRow[],
  nowcast: readonly NowcastRow[],
  measure: Measure,
): readonly NowcastPoint[] {
  if (measure.isWeekly || nowcast.length === 0) return nowcast;
  const firstTime = Date.parse(rows[0].date);
  const recent = rows.slice(-nowcast.length - 6);
  return recent.slice(-nowcast.length).map(({ date, average }) => {
    const isInWeek = inWeekTo(date);
    // As in `average`: a level's is over its reported days, and a count's over the calendar's, from its first row on.
    const days = measure.isLevel ? recent.filter(isInWeek).length : 1 + (Date.parse(date) - firstTime) / MS_PER_DAY;
    return { date, ...withLateReports(average, nowcast.filter(isInWeek), Math.min(7, days)) };
  });
}

export function perHead(curve: Curve, population: number): Curve {
  const rate = (value: number): number => (value * 100_000) / population;
  return {
    ...curve,
    rows: curve.rows.map((row) => ({ ...row, value: rate(row.value), average: rate(row.average) })),
    nowcast: curve.nowcast?.map(({ date, estimate, low, high }) => ({
      date,
      estimate: rate(estimate),
      low: low && rate(low),
      high: high && rate(high),
    })),
  };
}

export function between(curve: Curve, from: string, to: string): Curve {
  const isInRange = ({ date }: { readonly date: string }): boolean => date >= from && date <= to;
  return { ...curve, rows: curve.rows.filter(isInRange), nowcast: curve.nowcast?.filter(isInRange) };
}
