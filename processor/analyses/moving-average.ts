import { map, mergeMap } from 'rxjs';
import type { DailyAverages, Finding } from '../../log/result.js';
import { type Analysis, isSeries } from '../analysis.js';
import { sevenDayWindow } from '../windows/seven-day-window.js';

export const movingAverage: Analysis = {
  appliesTo: isSeries,
  byPlace(days, { keys }) {
    let named = 0;
    const introducePlaces = (daily: DailyAverages): Finding[] => {
      let needed = named;
      for (let row = 0; row < daily.places.length; row++) needed = Math.max(needed, daily.places[row] + 1);
      const places = keys.slice(named, needed).map((key) => ({ name: key.place, continent: key.continent ?? null }));
      named = needed;
      return places.length > 0 ? [{ kind: 'places', places }, daily] : [daily];
    };
    return days.pipe(
      sevenDayWindow(),
      map((averages): DailyAverages => ({ kind: 'daily', ...averages })),
      mergeMap(introducePlaces),
    );
  },
};
