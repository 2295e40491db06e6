import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BlockStore } from '../../producer/ordering/block-store.js';
import { DaySorter } from '../../producer/ordering/day-sorter.js';
import { withScratch } from '../../producer/scratch.js';

it('is a stable sort by day, whether its runs stay in memory or spill to disk', async () => {
  const row = fc.tuple(fc.constantFrom(-346_000, 0, 1, 2, 4096, 2_575_000), fc.double(), fc.double());
  await fc.assert(
    fc.asyncProperty(fc.array(row, { maxLength: 200, size: 'max' }), fc.constantFrom(0, 600, 1e9), (rows, memory) =>
      withScratch(async (scratch) => {
        const store = new BlockStore(scratch, memory);
        const sorter = new DaySorter(2, store, 240);
        for (const [index, [day, ...numbers]] of rows.entries())
          sorter.add(day, index, index + 2, Float64Array.from(numbers));
        const sorted = sorter.days().flatMap((day) => {
          const { keys, lines, measures } = sorter.read(day);
          return Array.from(keys, (key, at) => [day, measures[0][at], measures[1][at], key, lines[at]]);
        });
        store.close();
        expect(sorted).toEqual(rows.map((cells, index) => [...cells, index, index + 2]).sort((a, b) => a[0] - b[0]));
      }),
    ),
    { seed: 5 },
  );
});
