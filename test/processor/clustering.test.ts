import fc from 'fast-check';
import { expect, it } from 'vitest';
import { clusterings } from '../../processor/statistics/clustering.js';
import { highest } from '../../processor/statistics/highest.js';

it.each([
  ['four clear groups', [100, 1, 51, 2, 50, 201, 200], 4, [3, 1, 2, 1, 2, 4, 4], 1.5],
  ['fewer places than k', [7, 3], 2, [2, 1], 0],
  ['fewer distinct values than k', [5, 5, 1, 5, 1, 9], 3, [2, 2, 1, 2, 1, 3], 0],
  ['values equal but for rounding noise', [0.1, 0.3 - 0.2, 0.8 - 0.7, 1.2 - 1.1], 1, [1, 1, 1, 1], 0],
  ['all-equal values', [0.1, 0.1, 0.1, 0.1, 0.1], 1, [1, 1, 1, 1, 1], 0],
])('%s', (_, values, k, clusters, wssse) => {
  const [optimal, ...heuristics] = clusterings(values, [4]);
  expect([optimal.method, optimal.k, values.map(optimal.clusterOf), optimal.wssse]).toEqual([
    'optimal',
    k,
    clusters,
    wssse,
  ]);
  expect(heuristics.map((one) => `${one.method} ${one.k}`)).toEqual([`kmeans++ ${k}`, `lloyd ${k}`, `bisecting ${k}`]);
});

it.each([1, 1 / 3, 0.7, 1e-7 / 9])(
  'of equally tight partitions, takes the one with the smallest low clusters, at a scale of %d',
  (scale) => {
    const values = [0, 1, 2, 3, 4, 5].map((value) => (value + 11) * scale);
    expect(values.map(clusterings(values, [4])[0].clusterOf)).toEqual([1, 2, 3, 3, 4, 4]);
  },
);

it('has nothing to say about no values', () => {
  expect(clusterings([], [4])).toEqual([]);
});

it('fills every cluster in ascending order, whatever the order and scale of the values, and never beats the optimum', () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -9999, max: 9999 })), {
    minLength: 1,
    maxLength: 50,
    size: 'max',
  });
  fc.assert(
    fc.property(values, fc.constantFrom(1e-7, 1, 1e4), fc.integer({ min: 2, max: 5 }), (integers, scale, k) => {
      const sorted = integers.map((value) => value * scale).sort((a, b) => a - b);
      const [results, reversed] = [sorted, sorted.toReversed()].map((input) => clusterings(input, [k]));
      results.forEach((result, index) => {
        const clusters = sorted.map(result.clusterOf);
        expect([...new Set(clusters)]).toEqual(
          Array.from({ length: Math.min(k, new Set(sorted).size) }, (_, at) => at + 1),
        );
        expect(sorted.map(reversed[index].clusterOf)).toEqual(clusters);
        expect(result.wssse).toBeGreaterThanOrEqual(results[0].wssse * (1 - 1e-9));
      });
    }),
    { seed: 2, numRuns: 300 },
  );
});

it('breaks ties among the highest by code point, once values are rounded to 9 decimals', () => {
  const items = [
    ['😀', 1 + 1e-12],
    ['ｚ', 1],
    ['a', 1 - 1e-12],
    ['Z', 1],
    ['top', 1.000001],
    ['low', 0],
  ];
  const rows = items.map(([name, value]) => ({ name, value }));
  expect(highest(rows, 4, 'value', 'name').map(({ name }) => name)).toEqual(['top', 'Z', 'a', 'ｚ']);
});
