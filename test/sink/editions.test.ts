import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { populationFile } from '../../cli/demo/italy-files.js';
import { dateOf, dayOf } from '../../core/calendar.js';
import { query, replay } from '../../library/index.js';
import { loadInto } from '../../pipeline/load-into.js';
import { replayInputs } from '../../pipeline/replay-inputs.js';
import { withSink } from '../../pipeline/sink-thread.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { eventually, start } from '../support/cli.js';
import { column, digest, freshDigest, load, select, value } from '../support/database.js';
import { daily, ecdc, newDb, OWN, ownCsv, sampleFolder, write } from '../support/files.js';

const flu = (values) => write('flu.csv', ownCsv(daily('A', '2021-01-01', values)));

it('equals a fresh database after any edits, insertions and deletions, and as of every edition', async () => {
  const edit = fc.record({
    place: fc.nat(5),
    day: fc.nat(45),
    value: fc.option(fc.integer({ min: -2, max: 40 }), { freq: 2 }),
    days: fc.constantFrom(1, 1, 9, 46),
  });
  const options = { ...OWN, continent: 'zone', acceptShrink: true };
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(edit, { minLength: 1, maxLength: 12 }), { minLength: 2, maxLength: 5 }),
      async (editions) => {
        const [db, rows, history] = [newDb(), new Map([['anchor', ['2020-02-01', 'anchor', 1, 'Z0']]]), []];
        for (const edits of editions) {
          for (const { place, day, value, days } of edits) {
            for (let next = day; next < Math.min(46, day + days); next++) {
              const date = dateOf(dayOf('2020-01-20') + next);
              if (value === null) rows.delete(`${place} ${date}`);
              else rows.set(`${place} ${date}`, [date, `P${place}`, (value * next) / 10, `Z${place % 2}`]);
            }
          }
          const file = write('flu.csv', ownCsv([...rows.values()], ['day', 'county', 'cases', 'zone']));
          const [{ edition }] = await replay(file, { ...options, db });
          const fresh = await load(file, options);
          history.push([edition, await digest(fresh), await query('data_issue', { db: fresh })]);
          expect(await digest(db)).toEqual(history.at(-1)[1]);
        }
        for (const [asOf, results, issues] of history) {
          expect(await digest(db, asOf)).toEqual(results);
          expect(await query('data_issue', { db, asOf })).toEqual(issues);
        }
      },
    ),
    { seed: 8, numRuns: 20 },
  );
});

it('stays right in one long-lived sink, through an edition that is interrupted halfway', async () => {
  const [db, stop] = [newDb(), new AbortController()];
  const files = [1, 2, 3, 2].map((seed) => write('ecdc.csv', ecdc(seed)));
  await withSink({ path: db }, async (sink) => {
    const replayOne = (file, signal, speed = undefined) => {
      const job = { ...inputSettings({ speed }), inputs: [file], reporter: { notice() {}, progress() {} }, signal };
      return loadInto(sink, job, undefined, (producer) => replayInputs(producer, job, () => {}));
    };
    for (const file of files.slice(0, 2)) await replayOne(file, new AbortController().signal);
    const interrupted = replayOne(files[2], stop.signal, 10);
    await eventually(() => expect(value(db, 'SELECT count(*) FROM _week WHERE since = 3')).toBeGreaterThan(0));
    stop.abort();
    await interrupted;
    for (const file of files.slice(2)) await replayOne(file, new AbortController().signal);
  });
  for (const [at, edition] of [1, 2, 4, 5].entries())
    expect(await digest(db, edition)).toEqual(await freshDigest(files[at]));
});

it('lists changed and removed values as revisions, but not new ones, and stores only what changed', async () => {
  const ones = Array(30).fill(1);
  const db = await load(flu(ones), OWN);
  const [outcome] = await replay(flu([...ones.slice(0, 28), 5, '', 1]), { ...OWN, db });
  expect(outcome).toMatchObject({ kind: 'loaded', edition: 2, rows: 30, revisions: 2 });
  expect(select(db, 'SELECT * FROM revision').map(Object.values)).toEqual([
    [2, 'flu', 'A', '2021-01-29', 1, 5],
    [2, 'flu', 'A', '2021-01-30', 1, null],
  ]);
  expect(value(db, 'SELECT count(*) FROM _week WHERE since = 2')).toBe(1);
});

it('adds no edition for the same bytes and options, but does for other options, and for an older file', async () => {
  const [db, first, second] = [newDb(), flu([1, 2, 3, 4, 5]), flu([1, 2, 3, 4, 6])];
  const kinds = [];
  for (const [file, options] of [
    [first, {}],
    [first, {}],
    [first, { strict: true }],
    [first, { cumulative: true }],
    [second, {}],
    [first, {}],
  ]) {
    kinds.push((await replay(file, { ...OWN, ...options, db }))[0].kind);
  }
  expect(kinds).toEqual(['loaded', 'unchanged', 'unchanged', 'loaded', 'loaded', 'loaded']);
  expect(await digest(db)).toEqual(await digest(db, 1));
});

it.each([
  ['a fifth of its rows', 8, {}, 'loaded'],
  ['more', 7, {}, 'refused'],
  ['more, with --accept-shrink', 7, { acceptShrink: true }, 'loaded'],
  ['more through --until', 10, { until: '2021-01-02' }, 'loaded'],
])('an edition that loses %s', async (_, rows, options, kind) => {
  const db = await load(flu(Array(10).fill(1)), OWN);
  expect((await replay(flu(Array(rows).fill(2)), { ...OWN, ...options, db }))[0].kind).toBe(kind);
  expect(value(db, 'SELECT max(value) FROM moving_average')).toBe(kind === 'loaded' ? 2 : 1);
});

it.each([
  ['keeps half of the dates before', '2021-01-06', 'loaded'],
  ['keeps fewer', '2021-01-07', 'refused'],
])('an edition with as many rows that %s', async (_, first, kind) => {
  const db = await load(flu(Array(10).fill(1)), OWN);
  const [outcome] = await replay(write('next.csv', ownCsv(daily('A', first, Array(10).fill(2)))), { ...OWN, db });
  expect(outcome.kind).toBe(kind);
  if (kind === 'refused') expect(outcome.reason).toMatch(/shrunk.*files of one source together.*--accept-shrink/);
});

it('stores the text of a data issue once, however often its line moves', async () => {
  const db = newDb();
  for (const above of [0, 1, 2]) {
    const rows = [...daily('B', '2021-01-01', Array(above).fill(1)), ...daily('A', '2021-01-01', [1, -5, 1])];
    await load(write('flu.csv', ownCsv(rows)), { ...OWN, db });
  }
  const lines = await Promise.all([1, 2, 3].map((asOf) => query('SELECT line FROM data_issue', { db, asOf })));
  expect([lines.flat().map(({ line }) => line), value(db, 'SELECT count(*) FROM _issue')]).toEqual([[3, 4, 5], 1]);
});

it('judges a population by its regions, not its rows', async () => {
  const db = await load(write('bands.csv', populationFile(1)));
  const totals = [...new Set(populationFile(1).match(/^[A-Z][^,]+/gm))].map((region) => [region, 1000]);
  const kindOf = async (rows) =>
    (await replay(write('totals.csv', ownCsv(rows, ['area', 'popolazione'])), { db }))[0].kind;
  expect([await kindOf(totals.slice(0, 16)), await kindOf(totals)]).toEqual(['refused', 'loaded']);
});

it('shows a reader the old edition or the new one, never a mix', async () => {
  const [before, after] = [write('ecdc.csv', ecdc(1)), write('ecdc.csv', ecdc(2, '2020-05-10'))];
  const db = await load(before);
  const allowed = [await digest(db), await freshDigest(after)];
  const writer = start(['replay', after, '--db', db, '--speed', '40']);
  let looksWhileLoading = 0;
  while (writer.code === undefined) {
    expect(allowed).toContainEqual(await digest(db));
    looksWhileLoading += value(db, "SELECT count(*) FROM edition WHERE status = 'loading'");
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  expect(looksWhileLoading).toBeGreaterThan(0);
  expect(await digest(db)).toEqual(allowed[1]);
});

describe('sources that join', () => {
  const folder = sampleFolder();
  const files = (...names) => names.map((name) => join(folder, `${name}.csv`));
  const DATED = files('italy-regions', 'vaccine-doses', 'vaccine-summary');
  const otherPopulation = write('population.csv', populationFile(2));

  it('give the same results in any order of loading', async () => {
    const all = [...DATED, ...files('population', 'vaccine-centres')];
    const together = await freshDigest(all);
    for (const order of [all, all.toReversed(), [otherPopulation, ...all]]) {
      const db = newDb();
      for (const file of order) await load(file, { db });
      expect(await digest(db)).toEqual(together);
    }
  });

  it('are those of the editions selected, with the first population standing in for the time before it', async () => {
    const laterSummary = join(sampleFolder(2), 'vaccine-summary.csv');
    const db = await load(DATED, { publishedAt: '2021-05-20T10:00:00Z' });
    await load(files('population'), { db, publishedAt: '2021-06-01' });
    await load(laterSummary, { db, publishedAt: '2021-06-10' });
    await load(otherPopulation, { db, publishedAt: '2021-06-05T23:59:59Z' });

    const first = await freshDigest([...DATED, ...files('population')]);
    for (const asOf of [3, 4, '2021-05-20', '2021-06-04']) expect(await digest(db, asOf)).toEqual(first);
    // No moment of loading ever had this pair of editions.
    expect(await digest(db, '2021-06-05')).toEqual(await freshDigest([...DATED, otherPopulation]));
    expect(await query('moving_average', { db, asOf: '2021-05-20T09:59:59Z' })).toEqual([]);
    expect((await query('edition', { db, asOf: 4 })).map(({ id }) => id)).toEqual([1, 2, 3, 4]);
    expect(column(db, 'SELECT id FROM edition')).toHaveLength(6);
  });
});
