import { groupBy } from '../../core/collections.js';
import type { RegionCoverage } from '../../core/derivations.js';
import type { TableWindow } from '../../core/result.js';
import { ResultTable } from '../result-table.js';
import { clusterings } from '../statistics/clustering.js';

type Member = { method: string; k: number; region: string; doses_per_100: number; cluster: number };

const KS = [2, 3, 4, 5];

const clusterTable = new ResultTable<Member>('coverage_cluster');
const fitTable = new ResultTable<{ method: string; k: number; wssse: number }>('coverage_fit');

/** Coverage needs the doses and the population, which are two sources, so it is clustered from stored rows. */
export function coverageClusters(coverage: readonly RegionCoverage[]): TableWindow[] {
  return [...groupBy(coverage, (row) => row.month)].flatMap(([period, regions]) => {
    const month = { period, closed: regions[0].closed === 1 };
    const rates = regions.map((region) => region.doses_per_100);
    const attempts = clusterings(rates, KS);
    const members = attempts.flatMap(({ method, k, clusterOf }) =>
      regions.map(({ region, doses_per_100 }) => ({
        method,
        k,
        region,
        doses_per_100,
        cluster: clusterOf(doses_per_100),
      })),
    );
    const fits = attempts.map(({ method, k, wssse }) => ({ method, k, wssse }));
    return [clusterTable.window(month, members), fitTable.window(month, fits)];
  });
}
