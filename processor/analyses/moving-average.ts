import { map } from 'rxjs';
import type { RowKey } from '../../core/event.js';
import type { DailyAverages, Finding, Place } from '../../core/result.js';
import type { Analysis } from '../analysis.js';
import { emitEach } from '../windows/emit-each.js';
import { sevenDayWindowOf } from '../windows/seven-day-window.js';

function placeOf({ place, continent, population, populations, isTotal }: RowKey): Place {
  return { name: place, continent: continent ?? null, population, populations, isTotal };
}

/** It has a row for every input row, so it declares no table: the sink packs its days into weeks, which store faster. */
export const movingAverage: Analysis = {
  byPlace(days, { header, keys }) {
    let named = 0;
    const introducePlaces = (daily: DailyAverages): Finding[] => {
      let needed = named;
      for (let row = 0; row < daily.places.length; row++) needed = Math.max(needed, daily.places[row] + 1);
      if (needed === named) return [daily];
      const places = keys.slice(named, needed).map(placeOf);
      named = needed;
      return [{ kind: 'places', places }, daily];
    };
    return days.pipe(
      sevenDayWindowOf(header),
      map((averages): DailyAverages => ({ kind: 'daily', ...averages })),
      emitEach(introducePlaces),
    );
  },
};
