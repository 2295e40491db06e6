import { map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { LineFits } from '../statistics/line-fits.js';
import { collectDays, monthlyWindow } from '../windows/calendar-window.js';

const table = resultTable({
  name: 'coverage_forecast',
  period: 'month',
  key: ['region'],
  columns: { region: 'place', doses: 'integer', forecast: 'real' },
});

const view = {
  name: 'coverage_forecast',
  meaning: "Each region's doses so far, with a forecast for the first of the next month",
  key: ['month', 'region'],
  sql: `SELECT period AS month, p.name AS region, doses, forecast,
      100.0 * (doses + forecast) / nullif(population, 0) AS doses_per_100, closed
    FROM _shown_coverage_forecast t JOIN _place p ON p.id = t.region LEFT JOIN _region_population r ON r.region = p.name`,
};

export const coverageForecast: Analysis = {
  tables: [table],
  views: [view],
  appliesTo: sourceIs(SOURCE.vaccineSummary),
  byPlace(days, { keys }) {
    const sinceTheStart = new LineFits();
    return days.pipe(
      // A month is added only once it is emitted: the day that closes it may belong to the next.
      monthlyWindow(collectDays()),
      map((month) => {
        for (const day of month.state) sinceTheStart.addDay(day);
        const rows = sinceTheStart.map((region) => ({
          region: keys[region].place,
          doses: sinceTheStart.total(region),
          forecast: sinceTheStart.forecast(region, month.lastDay + 1),
        }));
        return table.month(month, rows);
      }),
    );
  },
};
