import { map } from 'rxjs';
import { entryOf, groupBy } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { highest } from '../statistics/highest.js';
import { LineFit } from '../statistics/line-fit.js';
import { monthlyWindow } from '../windows/calendar-window.js';

type Forecast = { age: string; region: string; forecast: number };
type Group = { age: string; region: string; fit: LineFit };

const RANKED_REGIONS = 5;

const forecastTable = new ResultTable<Forecast>('women_fit', 'intermediate');
const rankingTable = new ResultTable<Forecast & { rank: number }>('women_forecast');

function rank(forecasts: readonly Forecast[]): Array<Forecast & { rank: number }> {
  return highest(
    forecasts,
    RANKED_REGIONS,
    (row) => row.forecast,
    (row) => row.region,
  ).map((row, index) => ({ ...row, rank: index + 1 }));
}

export const womenForecast: Analysis = {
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
            overSuppliers.set(fit, (overSuppliers.get(fit) ?? 0) + women[row]);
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
