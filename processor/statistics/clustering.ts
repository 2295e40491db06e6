import { kmeans } from 'ml-kmeans';
import { ckmeans, sum, sumNthPowerDeviations } from 'simple-statistics';
import { entryOf, groupBy } from '../../core/collections.js';
import { ROUNDING_ERROR } from '../../core/floating-point.js';

export interface Clustering {
  readonly method: string;
  readonly k: number;
  readonly wssse: number;
  /** The cluster of one of the values, numbered from 1 by ascending centre. */
  clusterOf(value: number): number;
}

/** Sorted values, cut into runs. */
type Groups = number[][];

const SEED = 1;
/**
 * Two clusterings are equally tight if their WSSSEs (within-cluster sums of squared errors) differ by less than this share.
 * It is wider than ROUNDING_ERROR, since subtracting values that are close loses more digits than adding them.
 */
const TIE = 1e-10;

/** Most months are the same in one edition as in the one before, and clustering them takes longer than anything else. */
const cache = new Map<string, readonly Clustering[]>();
const MAX_CACHED = 400;

const squaredError = (group: number[]): number => sumNthPowerDeviations(group, 2);
const canSplit = (group: number[]): boolean => group[0] !== group.at(-1);
const totalError = (groups: Groups): number => sum(groups.filter(canSplit).map(squaredError));

function lloyd(sorted: number[], k: number, initialization: 'kmeans++' | 'random'): Groups {
  // The library's tolerance is an absolute, squared distance. So the values are scaled to run from 0 to 1, and it is tiny.
  const range = sorted[sorted.length - 1] - sorted[0];
  const points = sorted.map((value) => [(value - sorted[0]) / range]);
  const { clusters } = kmeans(points, k, { initialization, seed: SEED, tolerance: 1e-18 });
  return [...groupBy(sorted.keys(), (index) => clusters[index]).values()].map((indexes) =>
    indexes.map((index) => sorted[index]),
  );
}

/**
 * Small counts often have several equally tight partitions, between which rounding errors would choose. The rule is to
 * take the one with the smallest first cluster, then the smallest second one, and so on.
 */
function optimal(sorted: number[], k: number): Groups {
  if (k === 1) return [sorted];
  const groups = ckmeans(sorted, k);
  const limit = totalError(groups) * (1 + TIE);
  let size = groups[0].length;
  for (let shorter = size - 1; shorter > 0; shorter--) {
    if (sorted[shorter] === sorted[shorter - 1]) continue;
    const ofTheRest = totalError(ckmeans(sorted.slice(shorter), k - 1));
    if (ofTheRest > limit) break;
    if (ofTheRest + squaredError(sorted.slice(0, shorter)) <= limit) size = shorter;
  }
  return [sorted.slice(0, size), ...optimal(sorted.slice(size), k - 1)];
}

/** Halves the loosest group until there are `k`. It also makes up for clusters that a start left empty. */
function bisectUntil(k: number, groups: Groups): Groups {
  if (groups.length >= k) return groups;
  const loosest = groups.filter(canSplit).reduce((a, b) => (squaredError(b) > squaredError(a) ? b : a));
  const attempt = lloyd(loosest, 2, 'kmeans++');
  const halves = attempt.length === 2 ? attempt : ckmeans(loosest, 2);
  return bisectUntil(k, groups.toSpliced(groups.indexOf(loosest), 1, ...halves));
}

const METHODS: Readonly<Record<string, (sorted: number[], k: number) => Groups>> = {
  optimal: (sorted, k) => bisectUntil(k, optimal(sorted, k)),
  'kmeans++': (sorted, k) => bisectUntil(k, lloyd(sorted, k, 'kmeans++')),
  lloyd: (sorted, k) => bisectUntil(k, lloyd(sorted, k, 'random')),
  bisecting: (sorted, k) => bisectUntil(k, [sorted]),
};

/** Values that differ only by floating-point noise become the lowest of them, so that no cluster is spent on it. */
function withoutNoise(sorted: number[]): number[] {
  for (let at = 1; at < sorted.length; at++) {
    if (sorted[at] - sorted[at - 1] <= Math.abs(sorted[at]) * ROUNDING_ERROR) sorted[at] = sorted[at - 1];
  }
  return sorted;
}

/** One-dimensional k-means by every method, for each wanted k, lowered to the number of distinct values. */
export function clusterings(values: readonly number[], wantedKs: readonly number[]): readonly Clustering[] {
  const sorted = withoutNoise(values.toSorted((left, right) => left - right));
  if (cache.size >= MAX_CACHED) cache.clear();
  const bytes = Buffer.from(new Float64Array(sorted).buffer).toString('latin1');
  return entryOf(cache, `${wantedKs} of ${bytes}`, () => clusterSorted(sorted, wantedKs));
}

function clusterSorted(sorted: number[], wantedKs: readonly number[]): Clustering[] {
  const distinct = [...new Set(sorted)];
  if (distinct.length === 0) return [];
  const ks = new Set(wantedKs.map((k) => Math.min(k, distinct.length)));
  return [...ks].flatMap((k) =>
    Object.entries(METHODS).map(([method, split]): Clustering => {
      const groups = k === distinct.length ? [...groupBy(sorted, (value) => value).values()] : split(sorted, k);
      const clusterOf = (value: number): number => groups.findLastIndex((group) => value >= group[0]) + 1;
      return { method, k, wssse: totalError(groups), clusterOf };
    }),
  );
}
