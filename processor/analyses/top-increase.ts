import { map } from 'rxjs';
import type { DailyAverages, DailyRanks, Place } from '../../core/result.js';
import type { Analysis } from '../analysis.js';
import { selectDaily } from '../result-table.js';

const LOWEST_RANK = 10;

/** Ranks as SQL's `RANK()` does: ties share a rank and all stay. Most rows cost one comparison. */
function rank(daily: DailyAverages, known: readonly Place[]): DailyRanks {
  const places: number[] = [];
  const increases: number[] = [];
  let cutoff = Number.NEGATIVE_INFINITY;
  for (let row = 0; row < daily.places.length; row++) {
    const increase = daily.increases[row];
    if (!(increase >= cutoff) || known[daily.places[row]].isTotal) continue;
    let at = increases.length;
    for (; at > 0 && increases[at - 1] < increase; at--) {
      increases[at] = increases[at - 1];
      places[at] = places[at - 1];
    }
    increases[at] = increase;
    places[at] = daily.places[row];
    if (increases.length < LOWEST_RANK) continue;
    cutoff = increases[LOWEST_RANK - 1];
    while (increases[increases.length - 1] < cutoff) {
      increases.pop();
      places.pop();
    }
  }
  const ranks: number[] = [];
  for (let at = 0; at < places.length; at++)
    ranks.push(at > 0 && increases[at] === increases[at - 1] ? ranks[at - 1] : at + 1);
  return { kind: 'ranks', day: daily.day, places, ranks, increases };
}

export const topIncrease: Analysis = {
  acrossPlaces: (findings, { places }) =>
    findings.pipe(
      selectDaily(),
      map((daily) => rank(daily, places)),
    ),
};
