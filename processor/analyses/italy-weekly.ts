import { filter, map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { changeTracker } from '../statistics/change-tracker.js';
import { weeklyWindow } from '../windows/calendar-window.js';

const table = resultTable({
  name: 'italy_weekly',
  meaning: "Italy's mean daily recoveries and tests in each week",
  hasOneSource: true,
  period: 'week',
  key: [],
  columns: { mean_recovered: 'real', mean_tests: 'real', days: 'integer' },
});

export const italyWeekly: Analysis = {
  tables: [table],
  appliesTo: sourceIs(SOURCE.italyNational),
  byPlace(days, { header }) {
    const changeInRecovered = changeTracker(header);
    const changeInTests = changeTracker(header);
    return days.pipe(
      filter((day) => day.places.length > 0),
      weeklyWindow({
        start: () => ({ recovered: 0, tests: 0, days: 0 }),
        add(week, day) {
          const [italy] = day.places;
          const newlyRecovered = changeInRecovered(italy, day.measure('recovered')[0]);
          const newTests = changeInTests(italy, day.measure('tests')[0]);
          if (Number.isNaN(newTests)) return;
          week.recovered += newlyRecovered;
          week.tests += newTests;
          week.days++;
        },
      }),
      filter(({ state }) => state.days > 0),
      map(({ state, ...week }) =>
        table.week(week, [
          { mean_recovered: state.recovered / state.days, mean_tests: state.tests / state.days, days: state.days },
        ]),
      ),
    );
  },
};
