import { map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { placeFits } from '../statistics/line-fits.js';
import { monthlyWindow } from '../windows/calendar-window.js';

const table = resultTable({
  name: 'region_doses',
  period: 'month',
  key: ['region'],
  columns: { region: 'place', doses: 'integer', days: 'integer' },
});

const view = {
  name: 'doses_per_centre',
  meaning: 'Doses per vaccination centre per day, by month and region',
  key: ['month', 'region'],
  sql: `SELECT d.period AS month, p.name AS region, d.doses, c.centres, 1.0 * d.doses / c.centres / d.days AS daily_mean, d.closed
    FROM _shown_region_doses d JOIN _place p ON p.id = d.region LEFT JOIN _shown_centres c ON c.region = p.name`,
};

/** Each region's doses in a month, and the month's days within the source. The view divides by the centres. */
export const dosesPerCentre: Analysis = {
  tables: [table],
  views: [view],
  appliesTo: sourceIs(SOURCE.vaccineSummary),
  byPlace: (days, { header, keys }) =>
    days.pipe(
      monthlyWindow(placeFits),
      map((month) => {
        const firstDay = Math.max(month.firstDay, header.firstDay ?? month.firstDay);
        const lastDay = Math.min(month.lastDay, header.lastDay ?? month.lastDay);
        const days = lastDay - firstDay + 1;
        const rows = month.state.map((key) => ({ region: keys[key].place, doses: month.state.total(key), days }), 1);
        return table.month(month, rows);
      }),
    ),
};
