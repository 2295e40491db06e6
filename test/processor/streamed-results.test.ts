import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { batchResults } from '../support/batch.js';
import { differences } from '../support/compare-rows.js';
import { digest, freshDigest, load, select } from '../support/database.js';
import { daily, OWN, ownCsv, sampleFolder, write } from '../support/files.js';
import { replayOn } from '../support/pipeline.js';

const series = fc
  .record({
    places: fc.constantFrom(1, 3, 15, 130),
    first: fc.constantFrom('2020-02-20', '2020-12-20'),
    days: fc.constantFrom(4, 15, 50),
  })
  .chain(({ places, first, days }) =>
    fc.uniqueArray(
      fc.record({
        index: fc.integer({ min: 1, max: places }),
        day: fc.integer({ min: dayOf(first), max: dayOf(first) + days }),
        value: fc.oneof(fc.integer({ min: -1, max: 3 }), fc.integer({ min: 0, max: 5000 })),
      }),
      { selector: ({ index, day }) => `${index} ${day}`, minLength: 1, maxLength: 900, size: 'max' },
    ),
  );

it('equals a batch computation, whatever the order of the rows and the number of partitions', async () => {
  const own = inputSettings({ ...OWN, continent: 'zone' }).options;
  await fc.assert(
    fc.asyncProperty(series, fc.integer({ min: 1, max: 7 }), async (generated, partitions) => {
      const rows = generated.map((row) => ({ ...row, place: `P${row.index}`, continent: `Z${row.index % 3}` }));
      const cells = rows.map(({ day, place, value, continent }) => [dateOf(day), place, value, continent]);
      const db = await replayOn(partitions, write('flu.csv', ownCsv(cells, ['day', 'county', 'cases', 'zone'])), own);
      for (const [table, wanted] of Object.entries(batchResults(rows))) {
        expect(differences(select(db, `SELECT * FROM ${table}`), wanted), table).toEqual([]);
      }
    }),
    { seed: 3, numRuns: 60 },
  );
});

it('gives every table the same rows on 1 partition and on 30', async () => {
  const folder = sampleFolder();
  expect(await digest(await replayOn(30, folder))).toEqual(await freshDigest(folder));
});

it('keeps all places that tie for the tenth rank, and ties equal ratios exactly', async () => {
  const leaders = Array.from({ length: 9 }, (_, index) => daily(`lead ${index}`, '2020-03-01', [1, 100 + index]));
  const tied = [3, 7, 49].map((base) => daily(`tie ${base}`, '2020-03-01', [base * 3, base * 4]));
  const db = await load(
    write('flu.csv', ownCsv([...leaders, ...tied, daily('last', '2020-03-01', [5, 5])].flat())),
    OWN,
  );
  expect(
    select(db, 'SELECT rank, place FROM top_increase WHERE rank > 8 ORDER BY rank, place').map(Object.values),
  ).toEqual([
    [9, 'lead 0'],
    [10, 'tie 3'],
    [10, 'tie 49'],
    [10, 'tie 7'],
  ]);
});

it('treats decimals as exactly as whole numbers', async () => {
  const thirds = [
    [3, 4],
    [0.3, 0.4],
    [2.1, 2.8],
    [0.09, 0.12],
  ].map((values, index) => daily(`P${index}`, '2020-03-01', values));
  const db = await load(
    write('flu.csv', ownCsv([...thirds.flat(), ...daily('Zero', '2020-04-01', [0.1, 0.2, -0.3, 1])])),
    OWN,
  );
  expect(select(db, "SELECT DISTINCT rank FROM top_increase WHERE date = '2020-03-02'")).toEqual([{ rank: 1 }]);
  expect(select(db, "SELECT increase_pct FROM moving_average WHERE date = '2020-04-04'")).toEqual([
    { increase_pct: null },
  ]);
});
