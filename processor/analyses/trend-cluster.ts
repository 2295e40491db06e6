import { mergeMap } from 'rxjs';
import { type Analysis, isSeries } from '../analysis.js';
import { ResultTable } from '../result-table.js';
import { clusterings } from '../statistics/clustering.js';
import { highest } from '../statistics/highest.js';
import { monthlyTrendTable } from './monthly-trend.js';

const STEEPEST_PLACES = 50;
const K = 4;

const clusterTable = new ResultTable<{ method: string; place: string; slope: number; cluster: number }>(
  'trend_cluster',
);
const fitTable = new ResultTable<{ method: string; k: number; wssse: number }>('trend_fit');

export const trendCluster: Analysis = {
  appliesTo: isSeries,
  acrossPlaces: (findings, { places }) =>
    findings.pipe(
      monthlyTrendTable.select(),
      mergeMap((month) => {
        const totals = new Set(places.filter(({ isTotal }) => isTotal).map(({ name }) => name));
        const steepest = highest(
          totals.size === 0 ? month.rows : month.rows.filter(({ place }) => !totals.has(place)),
          STEEPEST_PLACES,
          (trend) => trend.slope,
          (trend) => trend.place,
        );
        const slopes = steepest.map((trend) => trend.slope);
        const attempts = clusterings(slopes, [K]);
        const members = attempts.flatMap(({ method, clusterOf }) =>
          steepest.map(({ place, slope }) => ({ method, place, slope, cluster: clusterOf(slope) })),
        );
        const fits = attempts.map(({ method, k, wssse }) => ({ method, k, wssse }));
        return [clusterTable.window(month, members), fitTable.window(month, fits)];
      }),
    ),
};
