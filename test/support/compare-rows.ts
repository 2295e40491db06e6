import { sum, sumNthPowerDeviations } from 'simple-statistics';
import { groupBy } from '../../core/collections.js';

/** The columns that tell one row of a table from another, wherever the table has them. */
const IDENTIFYING = 'analysis source date week month method k place continent region age supplier category'.split(' ');

function isClose(found, wanted) {
  if (found === wanted) return true;
  const [a, b] = [found, wanted].map((cell) => (typeof cell === 'number' ? cell : String(cell ?? '')));
  if (a === '' || b === '' || Number.isNaN(Number(a) + Number(b))) return String(a) === String(b);
  return Math.abs(a - b) <= 1e-8 * Math.max(1, Math.abs(a), Math.abs(b));
}

/**
 * Two partitions of a month's values can be equally tight, and then either is right. So each cluster's number is replaced by
 * its partition's WSSSE, provided that the numbers run from 1 to k as the values ascend.
 */
function withTightnessForCluster(rows) {
  if (!('cluster' in (rows[0] ?? {}))) return rows;
  const figureOf = (row) => Number(row.slope ?? row.doses_per_100);
  return [...groupBy(rows, ({ source, month, k }) => [source, month, k].join()).values()].flatMap((partition) => {
    const sorted = partition.toSorted((a, b) => figureOf(a) - figureOf(b));
    const clusters = groupBy(sorted, ({ cluster }) => Number(cluster));
    const isInOrder = sorted.every((row, at) => [0, 1].includes(row.cluster - (sorted[at - 1]?.cluster ?? 1)));
    const wssse = sum([...clusters.values()].map((members) => sumNthPowerDeviations(members.map(figureOf), 2)));
    return partition.map((row) => ({
      ...row,
      cluster: isInOrder ? wssse : `unordered ${row.cluster}`,
      clusters: clusters.size,
    }));
  });
}

/** What differs between two sets of rows, in the wanted columns. Of the clustering methods only the exact one counts. */
export function differences(found, expected) {
  const relevant = withTightnessForCluster(found.filter(({ method = 'optimal' }) => method === 'optimal'));
  const wanted = withTightnessForCluster(expected);
  const keys = IDENTIFYING.filter((name) => name in (wanted[0] ?? {}));
  const keyOf = (row) => keys.map((name) => row[name]).join(' | ');
  const unmatched = new Map(relevant.map((row) => [keyOf(row), row]));
  const faults = relevant.length === wanted.length ? [] : [`${relevant.length} rows, not ${wanted.length}`];
  for (const want of wanted) {
    const row = unmatched.get(keyOf(want));
    unmatched.delete(keyOf(want));
    const wrong = Object.keys(want).filter((name) => !row || !isClose(row[name], want[name]));
    if (wrong.length > 0) faults.push(`${JSON.stringify(row)} is not ${JSON.stringify(want)}`);
  }
  return faults.slice(0, 5);
}
