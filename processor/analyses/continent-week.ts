import { concat, defer, map, of } from 'rxjs';
import { max, mean, min, sampleStandardDeviation } from 'simple-statistics';
import { type Day, weekAround } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import type { ContinentValue } from '../../core/derivations.js';
import type { EditionHeader } from '../../core/edition.js';
import type { DailyAverages, TableWindow } from '../../core/result.js';
import { type Analysis, daysPerValue, type EditionContext } from '../analysis.js';
import { ResultTable, selectDaily } from '../result-table.js';
import { highestIndexes } from '../statistics/highest.js';
import { PlaceFits } from '../statistics/place-fits.js';
import { collectDays, weeklyWindow } from '../windows/calendar-window.js';

type Statistics = { continent: string; mean: number; stddev: number | null; min: number; max: number; days: number };
type Leader = { place: string; continent: string };

const STEEPEST_PLACES = 100;

const finalTable = new ResultTable<Statistics>('continent_week');
const provisionalTable = new ResultTable<Statistics>('continent_week', 'provisional');
const leaderTable = new ResultTable<Leader>('steepest_place');

function weekStatistics(values: readonly ContinentValue[], header: EditionHeader): Statistics[] {
  return [...groupBy(values, (value) => value.continent)].map(([continent, own]) => {
    const sumByDay = new Map<Day, number>();
    for (const { day, value } of own) sumByDay.set(day, (sumByDay.get(day) ?? 0) + value);
    const sums = Array.from(sumByDay.values(), (sum) => sum / daysPerValue(header));
    const stddev = sums.length > 1 ? sampleStandardDeviation(sums) : null;
    return { continent, mean: mean(sums), stddev, min: min(sums), max: max(sums), days: sums.length };
  });
}

/** The final statistics, from the stored values of the whole edition's steepest places. */
export function continentWeeks(values: readonly ContinentValue[], header: EditionHeader): TableWindow[] {
  const weeks = groupBy(values, ({ day }) => weekAround(day).firstDay);
  return [...weeks].map(([monday, own]) => {
    const week = weekAround(monday);
    return finalTable.week(
      { ...week, closed: (header.lastDay ?? monday) >= week.lastDay },
      weekStatistics(own, header),
    );
  });
}

function steepest(fits: PlaceFits, { header, places }: EditionContext): Map<number, Leader> {
  const days = daysPerValue(header);
  const slopes = fits.slopes();
  for (let place = 0; place < Math.min(places.length, slopes.length); place++) {
    slopes[place] = places[place].isTotal ? Number.NaN : slopes[place] / days;
  }
  const leaders = highestIndexes(slopes, STEEPEST_PLACES, (index) => places[index].name);
  return new Map(
    leaders.map((index) => [index, { place: places[index].name, continent: places[index].continent ?? 'Other' }]),
  );
}

function valuesOf(leaders: ReadonlyMap<number, Leader>, days: readonly DailyAverages[]): ContinentValue[] {
  // Every row is tested, and an array answers much faster than the map.
  const continents = new Array<string | undefined>(Math.max(0, ...leaders.keys()) + 1).fill(undefined);
  for (const [place, { continent }] of leaders) continents[place] = continent;
  const selected: ContinentValue[] = [];
  for (const { day, places, values } of days) {
    for (let row = 0; row < places.length; row++) {
      const continent = places[row] < continents.length ? continents[places[row]] : undefined;
      if (continent !== undefined) selected.push({ day, continent, value: values[row] });
    }
  }
  return selected;
}

/** Emits each week from the steepest places so far, and at the end the places for the final statistics. */
export const continentWeek: Analysis = {
  appliesTo: (header) => header.hasContinents && !header.isLevel,
  acrossPlaces(findings, context) {
    const fits = new PlaceFits();
    const weeks = findings.pipe(
      selectDaily(),
      weeklyWindow(collectDays()),
      map((week) => {
        for (const day of week.state) fits.add(day);
        return provisionalTable.week(
          week,
          weekStatistics(valuesOf(steepest(fits, context), week.state), context.header),
        );
      }),
    );
    return concat(
      weeks,
      defer(() => of(leaderTable.edition([...steepest(fits, context).values()]))),
    );
  },
};
