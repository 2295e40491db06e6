import { map } from 'rxjs';
import { groupBy } from '../../core/collections.js';
import { CATEGORY_PREFIX, SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { monthlyWindow } from '../windows/calendar-window.js';

type Total = { category: string; doses: number };

const partitionTable = new ResultTable<Total>('category_totals_part', 'intermediate');
const table = new ResultTable<Total>('category_totals');

export const categoryTotals: Analysis = {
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
