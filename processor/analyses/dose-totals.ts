import { map } from 'rxjs';
import { entryOf } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import type { ViewDeclaration } from '../../core/table.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { type RowIn, resultTable } from '../result-table.js';
import { monthlyWindow } from '../windows/calendar-window.js';

const table = resultTable({
  name: 'dose_totals',
  period: 'month',
  key: ['region', 'age', 'supplier'],
  columns: {
    region: 'text',
    age: 'text',
    supplier: 'text',
    doses: 'integer',
    first_doses: 'integer?',
    second_doses: 'integer?',
  },
});
type Totals = RowIn<typeof table>;

const SUMS = 'sum(doses) AS doses, sum(first_doses) AS first_doses, sum(second_doses) AS second_doses';

const coverageBy = (key: readonly string[], populations: string, meaning: string): ViewDeclaration => ({
  name: `coverage_by_${key.join('_')}`,
  meaning,
  key,
  sql: `SELECT ${key}, doses, first_doses, second_doses, population,
      100.0 * doses / nullif(population, 0) AS doses_per_100,
      100.0 * first_doses / nullif(population, 0) AS first_dose_pct,
      100.0 * second_doses / nullif(population, 0) AS second_dose_pct
    FROM (SELECT ${key}, ${SUMS} FROM _shown_dose_totals GROUP BY ${key}) LEFT JOIN ${populations} USING (${key})`,
});

const views = [
  coverageBy(['region'], '_region_population', 'Doses and coverage by region'),
  coverageBy(['age'], '_band_population', 'Doses and coverage by age band'),
  coverageBy(['region', 'age'], '_shown_population', 'Doses and coverage by region and age band'),
  {
    name: '_month_doses',
    sql: `SELECT period AS month, ${SUMS}, max(closed) AS closed FROM _shown_dose_totals GROUP BY period`,
  },
  {
    name: 'coverage_monthly',
    meaning: 'Monthly doses and cumulative coverage, beside intensive care',
    key: ['month'],
    sql: `SELECT d.month, d.doses, d.first_doses, d.second_doses,
        100.0 * sum(d.doses) OVER so_far / nullif(population, 0) AS doses_per_100,
        100.0 * sum(d.first_doses) OVER so_far / nullif(population, 0) AS first_dose_pct,
        100.0 * sum(d.second_doses) OVER so_far / nullif(population, 0) AS second_dose_pct, i.mean_intensive_care, d.closed
      FROM _month_doses d CROSS JOIN (SELECT sum(population) AS population FROM _shown_population)
      LEFT JOIN italy_monthly i ON i.month = d.month WINDOW so_far AS (ORDER BY d.month)`,
  },
  {
    name: 'supplier_share',
    meaning: "Each supplier's share of an age band's doses",
    key: ['age', 'supplier'],
    sql: `SELECT age, supplier, sum(doses) AS doses, 100.0 * sum(doses) / nullif(sum(sum(doses)) OVER (PARTITION BY age), 0) AS share_pct
      FROM _shown_dose_totals GROUP BY age, supplier`,
  },
];

/** Stays null until a row has the count. */
function plus(total: number | null, count: number): number | null {
  return Number.isNaN(count) ? total : (total ?? 0) + count;
}

/** Monthly doses by region, age band and supplier. The coverage and supplier views are sums of these. */
export const doseTotals: Analysis = {
  tables: [table],
  views,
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
