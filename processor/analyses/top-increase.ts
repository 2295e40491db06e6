import { map } from 'rxjs';
import { dateOf } from '../../core/calendar.js';
import type { DailyAverages, Place } from '../../core/result.js';
import { type Analysis, isSeries } from '../analysis.js';
import { ResultTable, selectDaily } from '../result-table.js';
import { nthHighest } from '../statistics/highest.js';

type Ranked = { place: string; rank: number; increase_pct: number };

const LOWEST_RANK = 10;
const table = new ResultTable<Ranked>('top_increase');

/** Ranks as SQL's `RANK()` does: ties share a rank and all stay. */
function rank({ places: numbers, increases }: DailyAverages, places: readonly Place[]): Ranked[] {
  const isRanked = (row: number): boolean => !places[numbers[row]].isTotal;
  const cutoff = nthHighest(increases, LOWEST_RANK, isRanked);
  const leaders: Ranked[] = [];
  for (let row = 0; row < increases.length; row++) {
    if (!(increases[row] >= cutoff && isRanked(row))) continue;
    leaders.push({ place: places[numbers[row]].name, rank: 0, increase_pct: increases[row] });
  }
  leaders.sort((left, right) => right.increase_pct - left.increase_pct);
  leaders.forEach((leader, index) => {
    const above = leaders[index - 1];
    leader.rank = above?.increase_pct === leader.increase_pct ? above.rank : index + 1;
  });
  return leaders;
}

export const topIncrease: Analysis = {
  appliesTo: isSeries,
  acrossPlaces: (findings, { places }) =>
    findings.pipe(
      selectDaily(),
      map((daily) => table.window({ period: dateOf(daily.day), closed: true }, rank(daily, places))),
    ),
};
