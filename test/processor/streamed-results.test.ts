import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { batchResults, batchRows } from '../support/batch.js';
import { differences } from '../support/compare-rows.js';
import { digest, freshDigest, load, select } from '../support/database.js';
import { daily, OWN, ownCsv, sampleFolder, write } from '../support/files.js';
import { replayOn } from '../support/pipeline.js';

/** The lines of a file, some of which share a place and date. */
const linesEvery = (step, mostPlaces) =>
  fc
    .record({
      places: fc.constantFrom(1, 3, 15, mostPlaces),
      first: fc.constantFrom('2020-02-20', '2020-12-20'),
      dates: fc.constantFrom(4, 15, 50),
    })
    .chain(({ places, first, dates }) =>
      fc.array(
        fc
          .record({
            index: fc.integer({ min: 1, max: places }),
            date: fc.nat(dates),
            value: fc.oneof(fc.integer({ min: -1, max: 3 }), fc.integer({ min: 0, max: 5000 })),
          })
          .map(({ index, date, value }) => ({
            place: `P${index}`,
            continent: `Z${index % 3}`,
            day: dayOf(first) + date * step,
            value,
          })),
        { minLength: 1, maxLength: 900, size: 'max' },
      ),
    );

const KINDS = [
  { keepLast: true },
  { keepLast: true, level: true },
  { sum: true, fillZeros: true },
  { sum: true, cumulative: true },
];

it.each(['daily', 'weekly'].flatMap((cadence) => KINDS.map((kind) => ({ cadence, ...kind }))))(
  'equals a batch computation, whatever the order of the rows and the number of partitions, with %j',
  async (kind) => {
    const files = linesEvery(kind.cadence === 'weekly' ? 7 : 1, kind.fillZeros ? 30 : 130);
    await fc.assert(
      fc.asyncProperty(
        files,
        fc.constantFrom(undefined, 'P2'),
        fc.integer({ min: 1, max: 7 }),
        async (lines, totalPlace, partitions) => {
          const options = { ...OWN, continent: 'zone', totalPlace, ...kind };
          const rows = batchRows(lines, options);
          fc.pre(rows.length > 0);
          const cells = lines.map(({ day, place, value, continent }) => [dateOf(day), place, value, continent]);
          const file = write('flu.csv', ownCsv(cells, ['day', 'county', 'cases', 'zone']));
          const db = await replayOn(partitions, file, inputSettings(options).options);
          for (const [table, wanted] of Object.entries(batchResults(rows, options))) {
            expect(differences(select(db, `SELECT * FROM ${table}`), wanted), table).toEqual([]);
          }
        },
      ),
      { seed: 3, numRuns: 15 },
    );
  },
);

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
