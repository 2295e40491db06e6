import { map } from 'rxjs';
import { addTo, entryOf, groupBy } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { intermediateTable, type RowIn, resultTable } from '../result-table.js';
import { highest } from '../statistics/highest.js';
import { LineFits } from '../statistics/line-fits.js';
import { monthlyWindow } from '../windows/calendar-window.js';

const RANKED_REGIONS = 5;

type Forecast = { age: string; region: string; forecast: number };

const forecastTable = intermediateTable<Forecast>('women_fit');
const rankingTable = resultTable({
  name: 'women_forecast',
  meaning: 'The five regions with the most forecast doses for women, by age band',
  hasOneSource: true,
  period: 'month',
  key: ['age', 'rank'],
  columns: { age: 'text', rank: 'integer', region: 'text', forecast: 'real' },
});

function rank(forecasts: readonly Forecast[]): RowIn<typeof rankingTable>[] {
  return highest(forecasts, RANKED_REGIONS, 'forecast', 'region').map((row, index) => ({ ...row, rank: index + 1 }));
}

export const womenForecast: Analysis = {
  tables: [rankingTable],
  appliesTo: sourceIs(SOURCE.vaccineDoses),
  byPlace(days, { keys }) {
    // The suppliers of a region and age band are added up, under the first key that has those two.
    const firstKeys = new Map<string, number>();
    const groupOf = (key: number): number => entryOf(firstKeys, `${keys[key].place}\n${keys[key].age}`, () => key);
    return days.pipe(
      monthlyWindow({
        start: () => new LineFits(),
        add(fits, { day, places, measure }) {
          const [sums, women] = [new Map<number, number>(), measure('women')];
          for (const [row, key] of places.entries()) addTo(sums, groupOf(key), women[row]);
          for (const [group, doses] of sums) fits.addPoint(group, day, doses);
        },
      }),
      map((month) => {
        const forecasts = month.state.map((group) => {
          const { place: region, age = '' } = keys[group];
          return { age, region, forecast: month.state.forecast(group, month.lastDay + 1) };
        });
        return forecastTable.month(month, forecasts);
      }),
    );
  },
  acrossPlaces: (findings) =>
    findings.pipe(
      forecastTable.select(),
      map((month) => rankingTable.window(month, [...groupBy(month.rows, (row) => row.age).values()].flatMap(rank))),
    ),
};
