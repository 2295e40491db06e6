import { map } from 'rxjs';
import { groupBy } from '../../core/collections.js';
import { CATEGORY_PREFIX, SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { monthlyWindow } from '../windows/calendar-window.js';

const declaration = { period: 'month', key: ['category'], columns: { category: 'text', doses: 'integer' } } as const;
const partitionTable = resultTable({ name: 'category_totals_part', ...declaration }, 'intermediate');
const table = resultTable({ name: 'category_totals', ...declaration });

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
            for (const doses of day.measure(measure)) {
              if (!Number.isNaN(doses)) month.set(measure, (month.get(measure) ?? 0) + doses);
            }
          }
        },
      }),
      map((month) =>
        partitionTable.month(
          month,
          [...month.state].map(([measure, doses]) => ({ category: measure.slice(CATEGORY_PREFIX.length), doses })),
        ),
      ),
    );
  },
  acrossPlaces: (findings) =>
    findings.pipe(
      partitionTable.select(),
      map((month) => {
        const totals = [...groupBy(month.rows, (part) => part.category)].map(([category, parts]) => ({
          category,
          doses: parts.reduce((sum, part) => sum + part.doses, 0),
        }));
        return table.window(month, totals);
      }),
    ),
};
