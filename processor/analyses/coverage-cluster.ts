import { groupBy } from '../../core/collections.js';
import type { StoredResults } from '../../core/derivation.js';
import { SOURCE } from '../../core/edition.js';
import type { TableWindow } from '../../core/result.js';
import type { Analysis } from '../analysis.js';
import { resultTable } from '../result-table.js';
import { clusterings } from '../statistics/clustering.js';

const KS = [2, 3, 4, 5];

const clusterTable = resultTable({
  name: 'coverage_cluster',
  meaning: 'Regions clustered on forecast doses per 100, for k = 2 to 5',
  hasOneSource: true,
  period: 'month',
  key: ['method', 'k', 'region'],
  columns: { method: 'text', k: 'integer', region: 'text', doses_per_100: 'real', cluster: 'integer' },
});
const fitTable = resultTable({
  name: 'coverage_fit',
  key: ['method', 'k'],
  columns: { method: 'text', k: 'integer', wssse: 'real' },
});

function compute(stored: StoredResults): TableWindow[] {
  const coverage = stored.query<{ month: string; region: string; doses_per_100: number; closed: number }>(
    'SELECT month, region, doses_per_100, closed FROM coverage_forecast WHERE doses_per_100 IS NOT NULL ORDER BY 1, 2',
  );
  return [...groupBy(coverage, (row) => row.month)].flatMap(([period, regions]) => {
    const month = { period, closed: regions[0].closed === 1 };
    const rates = regions.map((region) => region.doses_per_100);
    const byMethod = clusterings(rates, KS);
    const members = byMethod.flatMap(({ method, k, clusterOf }) =>
      regions.map(({ region, doses_per_100 }) => ({
        method,
        k,
        region,
        doses_per_100,
        cluster: clusterOf(doses_per_100),
      })),
    );
    const fits = byMethod.map(({ method, k, wssse }) => ({ method, k, wssse }));
    return [clusterTable.window(month, members), fitTable.window(month, fits)];
  });
}

/** Coverage needs the doses and the population, which are two sources, so it is clustered from stored rows. */
export const coverageCluster: Analysis = {
  views: [
    {
      name: 'cluster_fit',
      sql: `SELECT 'coverage' AS analysis, '${SOURCE.vaccineSummary}' AS source, period AS month, method, k, wssse FROM _coverage_fit`,
    },
  ],
  derivation: { joins: [SOURCE.vaccineSummary, SOURCE.population], writes: [clusterTable, fitTable], compute },
};
