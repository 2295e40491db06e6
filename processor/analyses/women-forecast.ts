import { map } from 'rxjs';
import { addTo, entryOf, groupBy } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { intermediateTable, type RowIn, resultTable } from '../result-table.js';
import { highest } from '../statistics/highest.js';
import { LineFit } from '../statistics/line-fit.js';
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

type Group = { age: string; region: string; fit: LineFit };

function rank(forecasts: readonly Forecast[]): RowIn<typeof rankingTable>[] {
  return highest(forecasts, RANKED_REGIONS, 'forecast', 'region').map((row, index) => ({ ...row, rank: index + 1 }));
}

export const womenForecast: Analysis = {
  tables: [rankingTable],
  appliesTo: sourceIs(SOURCE.vaccineDoses),
  byPlace: (days, { keys }) =>
    days.pipe(
      monthlyWindow({
        start: () => new Map<string, Group>(),
        add(groups, day) {
          const overSuppliers = new Map<LineFit, number>();
          const women = day.measure('women');
          day.places.forEach((key, row) => {
            const { place: region, age = '' } = keys[key];
            const { fit } = entryOf(groups, `${region}\n${age}`, () => ({ age, region, fit: new LineFit() }));
            addTo(overSuppliers, fit, women[row]);
          });
          for (const [fit, doses] of overSuppliers) fit.add(day.day, doses);
        },
      }),
      map((month) => {
        const forecasts = [...month.state.values()]
          .filter(({ fit }) => fit.isDefined)
          .map(({ age, region, fit }) => ({ age, region, forecast: fit.forecast(month.lastDay + 1) }));
        return forecastTable.month(month, forecasts);
      }),
    ),
  acrossPlaces: (findings) =>
    findings.pipe(
      forecastTable.select(),
      map((month) => rankingTable.window(month, [...groupBy(month.rows, (row) => row.age).values()].flatMap(rank))),
    ),
};
