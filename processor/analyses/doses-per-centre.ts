import { map } from 'rxjs';
import { SOURCE } from '../../core/edition.js';
import { type Analysis, sourceIs } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { placeFits } from '../statistics/place-fits.js';
import { monthlyWindow } from '../windows/calendar-window.js';

const table = new ResultTable<{ region: string; doses: number; days: number }>('region_doses');

/** Each region's doses in a month, and the month's days within the source. The view divides by the centres. */
export const dosesPerCentre: Analysis = {
  appliesTo: sourceIs(SOURCE.vaccineSummary),
  byPlace: (days, { header, keys }) =>
    days.pipe(
      monthlyWindow(placeFits),
      map((month) => {
        const firstDay = Math.max(month.firstDay, header.firstDay ?? month.firstDay);
        const lastDay = Math.min(month.lastDay, header.lastDay ?? month.lastDay);
        const days = lastDay - firstDay + 1;
        return table.month(
          month,
          month.state.map((fit, region) => ({ region: keys[region].place, doses: fit.total, days }), 1),
        );
      }),
    ),
};
