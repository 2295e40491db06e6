import { map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { PlaceFits } from '../statistics/place-fits.js';
import { collectDays, monthlyWindow } from '../windows/calendar-window.js';

const table = new ResultTable<{ region: string; doses: number; forecast: number }>('coverage_forecast');

export const coverageForecast: Analysis = {
  appliesTo: sourceIs(SOURCE.vaccineSummary),
  byPlace(days, { keys }) {
    const sinceTheStart = new PlaceFits();
    return days.pipe(
      // A month is added only once it is emitted: the day that closes it may belong to the next.
      monthlyWindow(collectDays()),
      map((month) => {
        for (const day of month.state) sinceTheStart.add(day);
        const rows = sinceTheStart.map((fit, region) => ({
          region: keys[region].place,
          doses: fit.total,
          forecast: fit.forecast(month.lastDay + 1),
        }));
        return table.month(month, rows);
      }),
    );
  },
};
