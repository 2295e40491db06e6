import { kmeans } from 'ml-kmeans';
import { ckmeans, sumNthPowerDeviations } from 'simple-statistics';
import { entryOf, groupBy } from '../../core/collections.js';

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
const TIE_DECIMALS = 14;

/** Most months are the same in one edition as in the one before, and clustering them is the dearest step. */
const remembered = new Map<string, readonly Clustering[]>();
const REMEMBERED = 400;

const squaredError = (group: number[]): number => sumNthPowerDeviations(group, 2);
const canSplit = (group: number[]): boolean => group[0] !== group.at(-1);

function lloyd(sorted: number[], k: number, initialization: 'kmeans++' | 'random'): Groups {
  // The library's tolerance is absolute, so the values are scaled to run from 0 to 1.
  const range = sorted[sorted.length - 1] - sorted[0];
  const points = sorted.map((value) => [(value - sorted[0]) / range]);
  const { clusters } = kmeans(points, k, { initialization, seed: SEED, tolerance: 1e-18 });
  return [...groupBy(sorted.keys(), (index) => clusters[index]).values()].map((indexes) =>
    indexes.map((index) => sorted[index]),
  );
}

/**
 * Small counts can have two clusterings of exactly the same WSSSE, and rounding errors then choose between them.
 * The choice is made on values cut to fixed decimals, so that it does not hang on how a slope's last bit was computed.
 */
function optimal(sorted: number[], k: number): Groups {
  const cut = sorted.map((value) => Number(value.toFixed(TIE_DECIMALS)));
  let start = 0;
  return ckmeans(new Set(cut).size === new Set(sorted).size ? cut : sorted, k).map(({ length }) => {
    start += length;
    return sorted.slice(start - length, start);
  });
}

/** Halves the loosest group until there are `k`. It also makes up for clusters that a start left empty. */
function bisectUntil(k: number, groups: Groups): Groups {
  if (groups.length >= k) return groups;
  const loosest = groups.filter(canSplit).reduce((a, b) => (squaredError(b) > squaredError(a) ? b : a));
  const attempt = lloyd(loosest, 2, 'kmeans++');
  const halves = attempt.length === 2 ? attempt : ckmeans(loosest, 2);
  return bisectUntil(
    k,
    groups.flatMap((group) => (group === loosest ? halves : [group])),
  );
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
    if (sorted[at] - sorted[at - 1] <= Math.abs(sorted[at]) * 1e-12) sorted[at] = sorted[at - 1];
  }
  return sorted;
}

/** One-dimensional k-means by every method, for each wanted k, lowered to the number of distinct values. */
export function clusterings(values: readonly number[], wantedKs: readonly number[]): readonly Clustering[] {
  const sorted = withoutNoise(values.toSorted((left, right) => left - right));
  if (remembered.size >= REMEMBERED) remembered.clear();
  const bytes = Buffer.from(new Float64Array(sorted).buffer).toString('latin1');
  return entryOf(remembered, `${wantedKs} of ${bytes}`, () => clusterSorted(sorted, wantedKs));
}

function clusterSorted(sorted: number[], wantedKs: readonly number[]): Clustering[] {
  const distinct = [...new Set(sorted)];
  if (distinct.length === 0) return [];
  const ks = new Set(wantedKs.map((k) => Math.min(k, distinct.length)));
  return [...ks].flatMap((k) =>
    Object.entries(METHODS).map(([method, split]): Clustering => {
      const groups = k === distinct.length ? [...groupBy(sorted, (value) => value).values()] : split(sorted, k);
      return {
        method,
        k,
        wssse: groups.filter(canSplit).reduce((total, group) => total + squaredError(group), 0),
        clusterOf: (value) => groups.findLastIndex((group) => value >= group[0]) + 1,
      };
    }),
  );
}
