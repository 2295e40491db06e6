import { map } from 'rxjs';
import type { DailyAverages, DailyRanks, Place } from '../../core/result.js';
import type { Analysis } from '../analysis.js';
import { selectDaily } from '../result-table.js';
import { topWithTies } from '../statistics/highest.js';

const LOWEST_RANK = 10;

/** Ranks as SQL's `RANK()` does: ties share a rank and all stay. */
function rank(daily: DailyAverages, known: readonly Place[]): DailyRanks {
  const top = topWithTies(daily.increases, LOWEST_RANK, (row) => known[daily.places[row]].isTotal === true);
  const places = top.map((row) => daily.places[row]);
  const increases = top.map((row) => daily.increases[row]);
  const ranks = increases.map((increase) => increases.indexOf(increase) + 1);
  return { kind: 'ranks', day: daily.day, places, ranks, increases };
}

export const topIncrease: Analysis = {
  acrossPlaces: (findings, { places }) =>
    findings.pipe(
      selectDaily(),
      map((daily) => rank(daily, places)),
    ),
};
