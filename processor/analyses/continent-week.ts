import { concat, defer, map, of } from 'rxjs';
import { max, mean, min, sampleStandardDeviation } from 'simple-statistics';
import { type Day, weekAround } from '../../core/calendar.js';
import { addTo, groupBy } from '../../core/collections.js';
import type { StoredResults } from '../../core/derivation.js';
import type { SeriesDescription } from '../../core/edition.js';
import type { DailyAverages, TableWindow } from '../../core/result.js';
import { type Analysis, daysPerValue, type EditionContext } from '../analysis.js';
import { type RowIn, resultTable, selectDaily } from '../result-table.js';
import { highestIndexes } from '../statistics/highest.js';
import { LineFits } from '../statistics/line-fits.js';
import { collectDays, weeklyWindow } from '../windows/calendar-window.js';

const STEEPEST_PLACES = 100;

const table = resultTable({
  name: 'continent_week',
  meaning: 'Weekly statistics of the 100 steepest places, by continent',
  period: 'week',
  key: ['continent'],
  columns: { continent: 'text', mean: 'real', stddev: 'real?', min: 'number', max: 'number', days: 'integer' },
});
const steepestTable = resultTable({
  name: 'steepest_place',
  key: ['place'],
  columns: { place: 'place', continent: 'text' },
});

type SteepPlace = RowIn<typeof steepestTable>;
type ContinentValue = { readonly day: Day; readonly continent: string; readonly value: number };

function weekStatistics(values: readonly ContinentValue[], series: SeriesDescription): RowIn<typeof table>[] {
  return [...groupBy(values, (value) => value.continent)].map(([continent, own]) => {
    const sumByDay = new Map<Day, number>();
    for (const { day, value } of own) addTo(sumByDay, day, value);
    const sums = Array.from(sumByDay.values(), (sum) => sum / daysPerValue(series));
    const stddev = sums.length > 1 ? sampleStandardDeviation(sums) : null;
    return { continent, mean: mean(sums), stddev, min: min(sums), max: max(sums), days: sums.length };
  });
}

/** The final statistics, from the stored values of the whole edition's steepest places. */
function finalWeeks(stored: StoredResults): TableWindow[] {
  const [{ id: edition, lastDay, cadence }] = stored.editions().slice(-1);
  const continents = new Map(stored.rows(steepestTable, edition).map(({ place, continent }) => [place, continent]));
  const values: ContinentValue[] = [];
  stored.eachValue({ edition, places: [...continents.keys()] }, (place, day, value) =>
    values.push({ day, continent: continents.get(place) as string, value }),
  );
  values.sort((left, right) => left.day - right.day);
  return [...groupBy(values, ({ day }) => weekAround(day).firstDay)].map(([monday, own]) => {
    const week = { ...weekAround(monday), closed: (lastDay ?? monday) >= monday + 6 };
    return table.week(week, weekStatistics(own, { cadence: cadence ?? undefined }));
  });
}

function steepest(fits: LineFits, { header, places }: EditionContext): Map<number, SteepPlace> {
  const days = daysPerValue(header);
  const slopes = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++) slopes[at] = places[at].isTotal ? Number.NaN : fits.slope(at) / days;
  const chosen = highestIndexes(slopes, STEEPEST_PLACES, (index) => places[index].name);
  return new Map(chosen.map((at) => [at, { place: places[at].name, continent: places[at].continent ?? 'Other' }]));
}

function valuesOf(chosen: ReadonlyMap<number, SteepPlace>, days: readonly DailyAverages[]): ContinentValue[] {
  // Every row is tested, and an array answers much faster than the map.
  const continents = new Array<string | undefined>(Math.max(0, ...chosen.keys()) + 1).fill(undefined);
  for (const [place, { continent }] of chosen) continents[place] = continent;
  const selected: ContinentValue[] = [];
  for (const { day, places, values } of days) {
    for (let row = 0; row < places.length; row++) {
      const continent = places[row] < continents.length ? continents[places[row]] : undefined;
      if (continent !== undefined) selected.push({ day, continent, value: values[row] });
    }
  }
  return selected;
}

/**
 * Which places are steepest is known only at the edition's end. Until then, each week is emitted provisionally, from the
 * steepest places so far. At the end it emits those places, from whose stored values `finalWeeks` makes the final rows.
 */
export const continentWeek: Analysis = {
  tables: [steepestTable],
  derivation: { reads: [steepestTable], writes: [table], compute: finalWeeks },
  appliesTo: (header) => header.hasContinents && !header.isLevel,
  acrossPlaces(findings, context) {
    const fits = new LineFits();
    const weeks = findings.pipe(
      selectDaily(),
      weeklyWindow(collectDays()),
      map((week): TableWindow => {
        for (const day of week.state) fits.addDay(day);
        const rows = weekStatistics(valuesOf(steepest(fits, context), week.state), context.header);
        return { ...table.week(week, rows), role: 'provisional' };
      }),
    );
    return concat(
      weeks,
      defer(() => of(steepestTable.edition([...steepest(fits, context).values()]))),
    );
  },
};
