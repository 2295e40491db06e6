import { map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { ChangeTracker } from '../statistics/change-tracker.js';
import { monthlyWindow } from '../windows/calendar-window.js';

type Totals = { cases: number; tests: number; deaths: number; intensive_care: number; days: number };

const partitionTable = new ResultTable<Totals>('italy_monthly_part', 'intermediate');
const table = new ResultTable<{ cases: number; tests: number; deaths: number; mean_intensive_care: number }>(
  'italy_monthly',
);

export const italyMonthly: Analysis = {
  appliesTo: sourceIs(SOURCE.italyRegions),
  byPlace(days) {
    const tests = new ChangeTracker();
    const deaths = new ChangeTracker();
    return days.pipe(
      monthlyWindow({
        start: (): Totals => ({ cases: 0, tests: 0, deaths: 0, intensive_care: 0, days: 0 }),
        add(month, day) {
          month.days++;
          day.places.forEach((region, row) => {
            month.cases += day.values[row];
            month.tests += tests.change(region, day.measure('tests')[row]);
            month.deaths += deaths.change(region, day.measure('deaths')[row]);
            month.intensive_care += day.measure('intensive_care')[row];
          });
        },
      }),
      map((month) => partitionTable.month(month, [month.state])),
    );
  },
  acrossPlaces: (findings) =>
    findings.pipe(
      partitionTable.select(),
      map((month) => {
        const total = (column: keyof Totals): number => month.rows.reduce((sum, part) => sum + part[column], 0);
        return table.window(month, [
          {
            cases: total('cases'),
            tests: total('tests'),
            deaths: total('deaths'),
            // Every partition counts the same days: those on which any region has a row.
            mean_intensive_care: total('intensive_care') / month.rows[0].days,
          },
        ]);
      }),
    ),
};
