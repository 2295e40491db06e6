import { map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { intermediateTable, resultTable } from '../result-table.js';
import { changeTracker } from '../statistics/change-tracker.js';
import { monthlyWindow } from '../windows/calendar-window.js';

/** `tested_cases` sums the cases of the rows whose change in tests and deaths is known, and `changes` counts those. */
const NO_TOTALS = { cases: 0, tested_cases: 0, changes: 0, tests: 0, deaths: 0, intensive_care: 0, days: 0 };
type Totals = typeof NO_TOTALS;

const partitionTable = intermediateTable<Totals>('italy_monthly_part');

const table = resultTable({
  name: 'italy_monthly',
  period: 'month',
  key: [],
  columns: {
    cases: 'integer',
    tested_cases: 'integer',
    tests: 'integer?',
    deaths: 'integer?',
    mean_intensive_care: 'real',
  },
});

const view = {
  name: 'italy_monthly',
  meaning: "Italy's monthly cases, tests, positivity, deaths and intensive care",
  key: ['month'],
  sql: `SELECT period AS month, cases, tests, CASE WHEN tests > 0 THEN 100.0 * tested_cases / tests END AS positivity_pct,
    deaths, mean_intensive_care, closed FROM _shown_italy_monthly`,
};

export const italyMonthly: Analysis = {
  tables: [table],
  views: [view],
  appliesTo: sourceIs(SOURCE.italyRegions),
  byPlace(days, { header }) {
    const changeInTests = changeTracker(header);
    const changeInDeaths = changeTracker(header);
    return days.pipe(
      monthlyWindow({
        start: () => ({ ...NO_TOTALS }),
        add(month, day) {
          month.days++;
          day.places.forEach((region, row) => {
            month.cases += day.values[row];
            month.intensive_care += day.measure('intensive_care')[row];
            const newTests = changeInTests(region, day.measure('tests')[row]);
            const newDeaths = changeInDeaths(region, day.measure('deaths')[row]);
            if (Number.isNaN(newTests)) return;
            month.changes++;
            month.tested_cases += day.values[row];
            month.tests += newTests;
            month.deaths += newDeaths;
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
            tested_cases: total('tested_cases'),
            tests: total('changes') > 0 ? total('tests') : null,
            deaths: total('changes') > 0 ? total('deaths') : null,
            // Every partition counts the same days: those on which any region has a row.
            mean_intensive_care: total('intensive_care') / month.rows[0].days,
          },
        ]);
      }),
    ),
};
