import { mergeMap } from 'rxjs';
import type { Analysis } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { clusterings } from '../statistics/clustering.js';
import { highest } from '../statistics/highest.js';
import { monthlyTrendTable } from './monthly-trend.js';

const STEEPEST_PLACES = 50;
const K = 4;

// The view looks the slope up, since a revision changes that far more often than the cluster.
const clusterTable = resultTable({
  name: 'trend_cluster',
  key: ['method', 'place'],
  columns: { method: 'text', place: 'place', slope: 'real', cluster: 'integer' },
  unstored: ['slope'],
});
const fitTable = resultTable({
  name: 'trend_fit',
  key: ['method'],
  columns: { method: 'text', k: 'integer', wssse: 'real' },
});

const views = [
  {
    name: 'trend_cluster',
    meaning: "Each month's 50 highest slopes in 4 clusters",
    key: ['source', 'month', 'method', 'place'],
    order: 'source, month, method, slope DESC, place',
    sql: `SELECT t.source_name AS source, t.period AS month, t.method, p.name AS place, m.slope, t.cluster, m.closed
      FROM _shown_trend_cluster t CROSS JOIN _place p CROSS JOIN _shown_monthly_trend m
      WHERE p.id = t.place AND m.source_name = t.source_name AND m.period = t.period AND m.place = t.place`,
  },
  {
    name: 'cluster_fit',
    meaning: 'How tight each clustering is (WSSSE), by method',
    key: ['analysis', 'source', 'month', 'k', 'method'],
    sql: "SELECT 'trend' AS analysis, source_name AS source, period AS month, method, k, wssse FROM _shown_trend_fit",
  },
];

export const trendCluster: Analysis = {
  tables: [clusterTable, fitTable],
  views,
  acrossPlaces: (findings, { places }) =>
    findings.pipe(
      monthlyTrendTable.select(),
      mergeMap((month) => {
        const totals = new Set(places.filter(({ isTotal }) => isTotal).map(({ name }) => name));
        const parts = totals.size === 0 ? month.rows : month.rows.filter(({ place }) => !totals.has(place));
        const steepest = highest(parts, STEEPEST_PLACES, 'slope', 'place');
        const slopes = steepest.map((trend) => trend.slope);
        const byMethod = clusterings(slopes, [K]);
        const members = byMethod.flatMap(({ method, clusterOf }) =>
          steepest.map(({ place, slope }) => ({ method, place, slope, cluster: clusterOf(slope) })),
        );
        const fits = byMethod.map(({ method, k, wssse }) => ({ method, k, wssse }));
        return [clusterTable.window(month, members), fitTable.window(month, fits)];
      }),
    ),
};
