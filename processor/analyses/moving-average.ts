import { map } from 'rxjs';
import type { DailyAverages, Finding } from '../../core/result.js';
import type { Analysis } from '../analysis.js';
import { emitEach } from '../windows/emit-each.js';
import { sevenDayWindowOf } from '../windows/seven-day-window.js';

function highestOf(places: Int32Array): number {
  let highest = -1;
  for (let row = 0; row < places.length; row++) if (places[row] > highest) highest = places[row];
  return highest;
}

/** It has a row for every input row, so it declares no table: the sink packs its days into weeks, which store faster. */
export const movingAverage: Analysis = {
  byPlace(days, { header, keys }) {
    let named = 0;
    const introducePlaces = (daily: DailyAverages): Finding[] => {
      const needed = Math.max(named, highestOf(daily.places) + 1);
      const places = keys.slice(named, needed).map(({ place, continent = null, population, populations, isTotal }) => ({
        name: place,
        continent,
        population,
        populations,
        isTotal,
      }));
      named = needed;
      return places.length > 0 ? [{ kind: 'places', places }, daily] : [daily];
    };
    return days.pipe(
      sevenDayWindowOf(header),
      map((averages): DailyAverages => ({ kind: 'daily', ...averages })),
      emitEach(introducePlaces),
    );
  },
};
