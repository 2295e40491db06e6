import { type Day, dateOf } from '../../core/calendar.js';
import { entryOf, groupBy } from '../../core/collections.js';
import type { PlaceWeeks, StoredResults } from '../../core/derivation.js';
import type { TableWindow } from '../../core/result.js';
import type { Analysis } from '../analysis.js';
import { estimatesOf, estimateTable } from '../nowcast/tables.js';
import { isUnreported } from '../nowcast/unreported.js';
import { resultTable } from '../result-table.js';
import { percentileOf, TREND_WEEKS, type Trend, trendOf, unclear } from '../statistics/trend.js';

export const outlookTable = resultTable({
  name: 'outlook',
  meaning: "Each place's latest week with its late reports: whether it is rising, and how high it is against its past",
  key: ['place'],
  columns: {
    ...{ place: 'place', date: 'text', week_value: 'number?', estimate: 'number?' },
    ...{ trend: 'text', trend_pct: 'real?', reason: 'text?', percentile: 'real?' },
  },
});

function compute(stored: StoredResults): TableWindow[] {
  const [{ id: edition, lastDay: sourceDay, cadence, isLevel, horizon }] = stored.editions().slice(-1);
  if (cadence === null || sourceDay === null) return [];
  const estimates = groupBy(estimatesOf(stored, edition), ({ place }) => place);
  // A daily level's week is the mean of the days that have a value.
  const daysOf = new Map<string, Day[]>();
  if (isLevel && cadence === 'daily' && estimates.size > 0) {
    stored.eachValue({ edition, fromDay: sourceDay - horizon - 6 }, (place, day) =>
      entryOf(daysOf, place, () => []).push(day),
    );
  }

  /** A place's latest weeks with their late reports. */
  const estimatedWeeks = ({ place, lastDay, weeks }: PlaceWeeks): number[] => {
    const estimated = Array.from(weeks.subarray(0, TREND_WEEKS));
    const weekOf = (day: Day): number => Math.floor((lastDay - day) / 7);
    for (const { day, reported, estimate } of estimates.get(place) ?? []) {
      // A negative count is a correction. Its estimate is 0 only because none may be lower.
      if (weekOf(day) >= estimated.length || (reported < 0 && estimate === 0)) continue;
      const week = weekOf(day);
      const daysInMean = daysOf.get(place)?.filter((other) => weekOf(other) === week).length ?? 1;
      estimated[week] = cadence === 'weekly' ? estimate : estimated[week] + (estimate - reported) / daysInMean;
    }
    return estimated;
  };

  const totals = new Float64Array(TREND_WEEKS + 2);
  for (const { lastDay, weeks } of stored.placeWeeks()) {
    for (let back = 0; lastDay === sourceDay && back < totals.length; back++) totals[back] += weeks[back] || 0;
  }
  const trendFor = ({ lastDay, weeks }: PlaceWeeks, estimated: readonly number[]): Trend => {
    if (sourceDay - lastDay >= 7) return { trend: 'old', trend_pct: null, reason: null };
    if (weeks[0] === 0 && weeks[1] === 0) return { trend: 'zero', trend_pct: null, reason: null };
    const isGap = (week: number): boolean =>
      weeks[week] === 0 && [weeks, totals].some((own) => isUnreported((back) => own[week + back], isLevel));
    if (isGap(0)) return unclear('0 may mean not reported');
    const withoutGaps = estimated.map((value, week) => (isGap(week) ? Number.NaN : value));
    return trendOf(withoutGaps, isLevel);
  };

  const rows = Array.from(stored.placeWeeks(), (own) => {
    const { place, lastDay, weeks } = own;
    const estimated = estimatedWeeks(own);
    const figures = { week_value: weeks[0], estimate: estimated[0], percentile: percentileOf(estimated[0], weeks) };
    return { place, date: dateOf(lastDay), ...figures, ...trendFor(own, estimated) };
  });
  return [outlookTable.edition(rows)];
}

export const outlook: Analysis = { derivation: { reads: [estimateTable], writes: [outlookTable], compute } };
