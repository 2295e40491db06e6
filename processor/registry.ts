import { categoryTotals } from './analyses/category-totals.js';
import { centres } from './analyses/centres.js';
import { continentWeek } from './analyses/continent-week.js';
import { coverageForecast } from './analyses/coverage-forecast.js';
import { doseTotals } from './analyses/dose-totals.js';
import { dosesPerCentre } from './analyses/doses-per-centre.js';
import { italyMonthly } from './analyses/italy-monthly.js';
import { italyWeekly } from './analyses/italy-weekly.js';
import { monthlyTrend } from './analyses/monthly-trend.js';
import { movingAverage } from './analyses/moving-average.js';
import { population } from './analyses/population.js';
import { regionLatest } from './analyses/region-latest.js';
import { topIncrease } from './analyses/top-increase.js';
import { trendCluster } from './analyses/trend-cluster.js';
import { womenForecast } from './analyses/women-forecast.js';
import type { Analysis } from './analysis.js';

/** Raise it whenever the same input gives other results, so that unchanged files are replayed again. */
export const ANALYSES_VERSION = 2;

export const ANALYSES: readonly Analysis[] = [
  movingAverage,
  topIncrease,
  monthlyTrend,
  trendCluster,
  continentWeek,
  italyWeekly,
  italyMonthly,
  regionLatest,
  dosesPerCentre,
  coverageForecast,
  womenForecast,
  doseTotals,
  categoryTotals,
  population,
  centres,
];
