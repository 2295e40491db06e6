import { map } from 'rxjs';
import { type Analysis, daysPerValue, isSeries } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { placeFits } from '../statistics/place-fits.js';
import { monthlyWindow } from '../windows/calendar-window.js';

export const monthlyTrendTable = new ResultTable<{ place: string; slope: number; days: number }>('monthly_trend');

export const monthlyTrend: Analysis = {
  appliesTo: isSeries,
  byPlace: (days, { header, keys }) =>
    days.pipe(
      monthlyWindow(placeFits),
      map((month) => {
        const trends = month.state.map((fit, place) => ({
          place: keys[place].place,
          slope: fit.slope / daysPerValue(header),
          days: fit.days,
        }));
        return monthlyTrendTable.month(month, trends);
      }),
    ),
};
