import { map } from 'rxjs';
import { entryOf } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { monthlyWindow } from '../windows/calendar-window.js';

type Totals = {
  region: string;
  age: string;
  supplier: string;
  doses: number;
  first_doses: number | null;
  second_doses: number | null;
};

const table = new ResultTable<Totals>('dose_totals');

/** Stays null until a row has the count. */
function plus(total: number | null, count: number): number | null {
  return Number.isNaN(count) ? total : (total ?? 0) + count;
}

/** Monthly doses by region, age band and supplier. The coverage and supplier views are sums of these. */
export const doseTotals: Analysis = {
  appliesTo: sourceIs(SOURCE.vaccineDoses),
  byPlace: (days, { keys }) =>
    days.pipe(
      monthlyWindow({
        start: () => new Map<number, Totals>(),
        add(month, day) {
          const [men, women, first, second] = ['men', 'women', 'first_doses', 'second_doses'].map(day.measure);
          day.places.forEach((key, row) => {
            const totals = entryOf(month, key, (): Totals => {
              const { place, age = '', supplier = '' } = keys[key];
              return { region: place, age, supplier, doses: 0, first_doses: null, second_doses: null };
            });
            totals.doses += men[row] + women[row];
            totals.first_doses = plus(totals.first_doses, first[row]);
            totals.second_doses = plus(totals.second_doses, second[row]);
          });
        },
      }),
      map((month) => table.month(month, [...month.state.values()])),
    ),
};
