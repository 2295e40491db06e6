import { map } from 'rxjs';
import { addTo } from '../../core/collections.js';
import { CATEGORY_PREFIX, SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { intermediateTable, type RowIn, resultTable } from '../result-table.js';
import { monthlyWindow } from '../windows/calendar-window.js';

const table = resultTable({
  name: 'category_totals',
  period: 'month',
  key: ['category'],
  columns: { category: 'text', doses: 'integer' },
});
type Total = RowIn<typeof table>;
const partitionTable = intermediateTable<Total>('category_totals_part');

const rowsOf = (sums: ReadonlyMap<string, number>): Total[] =>
  Array.from(sums, ([category, doses]) => ({ category, doses }));

const shares = {
  name: 'category_share',
  meaning: "Each category's share of a month's doses",
  key: ['month', 'category'],
  sql: `SELECT m.month, c.category, c.doses, 100.0 * c.doses / nullif(m.doses, 0) AS share_pct, c.closed
    FROM _shown_category_totals c JOIN _month_doses m ON m.month = c.period`,
};

export const categoryTotals: Analysis = {
  tables: [table],
  views: [shares],
  appliesTo: sourceIs(SOURCE.vaccineDoses),
  byPlace(days, { header }) {
    const measures = header.measures.filter((name) => name.startsWith(CATEGORY_PREFIX));
    return days.pipe(
      monthlyWindow({
        start: () => new Map<string, number>(),
        add(month, day) {
          for (const measure of measures) {
            const category = measure.slice(CATEGORY_PREFIX.length);
            for (const doses of day.measure(measure)) if (!Number.isNaN(doses)) addTo(month, category, doses);
          }
        },
      }),
      map((month) => partitionTable.month(month, rowsOf(month.state))),
    );
  },
  acrossPlaces: (findings) =>
    findings.pipe(
      partitionTable.select(),
      map((month) => {
        const sums = new Map<string, number>();
        for (const { category, doses } of month.rows) addTo(sums, category, doses);
        return table.window(month, rowsOf(sums));
      }),
    ),
};
