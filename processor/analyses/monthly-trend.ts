import { map } from 'rxjs';
import { type Analysis, daysPerValue } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { placeFits } from '../statistics/line-fits.js';
import { monthlyWindow } from '../windows/calendar-window.js';

export const monthlyTrendTable = resultTable({
  name: 'monthly_trend',
  meaning: "The slope of each place's daily values in each month",
  period: 'month',
  key: ['place'],
  columns: { place: 'place', slope: 'real', days: 'integer' },
});

export const monthlyTrend: Analysis = {
  tables: [monthlyTrendTable],
  byPlace: (days, { header, keys }) =>
    days.pipe(
      monthlyWindow(placeFits),
      map((month) => {
        const trends = month.state.map((place) => ({
          place: keys[place].place,
          slope: month.state.slope(place) / daysPerValue(header),
          days: month.state.days(place),
        }));
        return monthlyTrendTable.month(month, trends);
      }),
    ),
};
