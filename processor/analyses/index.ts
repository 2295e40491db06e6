// The built-in analyses. One line here registers one.
export { categoryTotals } from './category-totals.js';
export { centres } from './centres.js';
export { continentWeek } from './continent-week.js';
export { coverageCluster } from './coverage-cluster.js';
export { coverageForecast } from './coverage-forecast.js';
export { doseTotals } from './dose-totals.js';
export { dosesPerCentre } from './doses-per-centre.js';
export { italyMonthly } from './italy-monthly.js';
export { italyWeekly } from './italy-weekly.js';
export { monthlyTrend } from './monthly-trend.js';
export { movingAverage } from './moving-average.js';
export { nowcast } from './nowcast.js';
export { population } from './population.js';
export { regionLatest } from './region-latest.js';
export { topIncrease } from './top-increase.js';
export { trendCluster } from './trend-cluster.js';
export { womenForecast } from './women-forecast.js';
