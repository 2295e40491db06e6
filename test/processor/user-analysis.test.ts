import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { pause } from '../../core/pause.js';
import { query, replay } from '../../library/index.js';
import { loadAnalyses } from '../../pipeline/load-analyses.js';
import { analysisFile, CHANGE_IN_SQL, EARS, EARS_IN_SQL } from '../support/analyses.js';
import { run, start, succeed } from '../support/cli.js';
import { differences } from '../support/compare-rows.js';
import { column, digest, load, select } from '../support/database.js';
import { daily, ecdc, newDb, newFolder, OWN, OWN_FLAGS, ownCsv, write } from '../support/files.js';
import { replayEach } from '../support/pipeline.js';

const flu = (...values) =>
  write('flu.csv', ownCsv([...daily('Kent', '2024-01-01', values), ...daily('Essex', '2024-01-02', [5])]));

it.each([1, 3])('equals the same computation in SQL as of each edition, on %i partitions', async (partitions) => {
  const editions = [ecdc(1, '2020-03-20', 5), ecdc(2, '2020-03-25', 6), ecdc(2, '2020-03-18', 5)];
  const analysis = [EARS, analysisFile()];
  const db = await replayEach(
    editions.map((text) => write('ecdc.csv', text)),
    { partitions, analysis, acceptShrink: true },
  );
  for (const asOf of [1, 2, 3]) {
    const wanted = (await query(EARS_IN_SQL, { db, asOf })).map(({ value, ...row }) => ({
      ...row,
      alarm: Number(value > row.threshold),
    }));
    expect(new Set(wanted.map(({ alarm }) => alarm))).toEqual(new Set([0, 1]));
    expect(differences(await query('ears', { db, asOf }), wanted)).toEqual([]);
    expect(await query('change', { db, asOf })).toEqual(await query(CHANGE_IN_SQL, { db, asOf }));
  }
});

it('takes an object, which may pick its sources, use any names, and emit any dates at its end', async () => {
  const analysis = {
    table: 'order',
    description: 'Backwards',
    columns: { since: 'integer', peakValue: 'real', group: 'text' },
    appliesTo: ({ source }) => source === 'flu',
    perPlace: (values, { rx, place, series }) =>
      values.pipe(
        rx.toArray(),
        rx.mergeMap((all) => all.reverse()),
        rx.map(({ date, value }, since) => ({
          date,
          since,
          peakValue: 0 / (value - 1),
          group: `${place}'); ${series.cadence}`,
        })),
      ),
  };
  const db = await load(write('ecdc.csv', ecdc(1, '2020-02-20', 2)), { analysis });
  const file = flu(1, 2);
  await load(file, { ...OWN, db, analysis });
  expect((await query('order', { db })).map(Object.values)).toEqual([
    ['flu', 'Essex', '2024-01-02', 0, 0, "Essex'); daily"],
    ['flu', 'Kent', '2024-01-01', 1, null, "Kent'); daily"],
    ['flu', 'Kent', '2024-01-02', 0, 0, "Kent'); daily"],
  ]);
  expect(await replay(file, { ...OWN, db, analysis })).toMatchObject([{ kind: 'unchanged' }]);
});

it('loads unchanged input again for a changed file, whose old columns stay in the past', async () => {
  const [db, file, folder, notes] = [newDb(), flu(1, 8), newFolder(), []];
  const kindWith = async (analysis, input = file) =>
    (await replay(input, { ...OWN, db, analysis, onNotice: (text) => notes.push(text) }))[0].kind;
  const asText = {
    columns: "{ change: 'text', size: 'integer' }",
    row: "({ date: now.date, change: '007', size: 1 })",
  };
  expect(await kindWith(analysisFile({}, folder))).toBe('loaded');
  expect([await kindWith(analysisFile({}, folder)), await kindWith([])]).toEqual(['unchanged', 'unchanged']);
  expect(await kindWith(analysisFile(asText, folder))).toBe('loaded');
  const key = { source: 'flu', place: 'Kent', date: '2024-01-02' };
  expect(await query('change', { db })).toEqual([{ ...key, change: '007', size: 1 }]);
  expect(notes.join()).not.toContain('without');

  expect(await kindWith([], flu(1, 9))).toBe('loaded');
  expect(notes.at(-1)).toMatch(/^flu was loaded without the analysis that fills change/);
  expect(await query('change', { db })).toEqual([]);
  expect(await query('change', { db, asOf: 1 })).toEqual([{ ...key, change: 7 }]);
});

it('is listed and exported with no file at hand, and goes with its last source', async () => {
  const [db, folder] = [newDb(), newFolder()];
  write('package.json', '{ "type": "commonjs" }', folder);
  await succeed(['replay', flu(1, 8), ...OWN_FLAGS, '--db', db, '--analysis', analysisFile({}, folder)]);
  expect((await succeed(['query', '--db', db])).stdout).toMatch(/^change +Each value beside the one before$/m);
  await succeed(['export', folder, '--db', db]);
  expect(readFileSync(join(folder, 'change.csv'), 'utf8')).toBe('source,place,date,change\nflu,Kent,2024-01-02,7\n');
  await succeed(['forget', 'flu', '--yes', '--db', db]);
  expect(select(db, "SELECT name FROM sqlite_schema WHERE name LIKE '%change%'")).toEqual([]);
});

describe('a faulty analysis', () => {
  it.each([
    [{ row: 'now.missing.field' }, /for Kent: Cannot read/],
    [
      { row: '({ date: now.date, change: 1, peakValue: 1 })' },
      /for Kent: the row of 2024-01-02 has peakValue, which is no column/,
    ],
    [{ row: '({ date: now.date })' }, /for Kent: .* lacks change/],
    [{ row: "({ date: now.date, change: '1' })" }, /for Kent: .* has '1' for change, which is declared 'real'/],
    [{ columns: "{ change: 'integer' }", row: '({ date: now.date, change: 0.5 })' }, /has 0.5 for change/],
    [{ row: "({ date: '2024-02-30', change: 1 })" }, /date must be .* not '2024-02-30'/],
    [{ row: "({ date: '2024-01-01', change: 1 })" }, /for Kent: it emitted two rows for 2024-01-01/],
    [{ more: 'rx.mergeMap(async (row) => row)' }, /for Kent: it must emit synchronously/],
    [{ more: 'rx.delay(60_000)' }, /for Kent: it must emit synchronously/],
    [{ more: 'rx.tap(() => { throw { code: 7 }; })' }, /for Kent: it threw { code: 7 }/],
    [{ more: '(rows) => new rx.Observable(() => rows.subscribe((row) => row.no.field))' }, /for Kent: Cannot read/],
    [{ more: "async () => { throw new Error('late'); }" }, /for Kent: .* it cannot be async/],
    [{ table: 'json_each' }, /the table name json_each is taken/],
    [{ table: 'mine' }, /the table name mine is taken/],
  ])('%j leaves the source as it was', async (fault, cause) => {
    const db = await load(flu(1, 2, 3), { ...OWN, analysis: analysisFile() });
    new Sqlite(db).exec('CREATE TABLE Mine (x)').close();
    const state = async () => [await digest(db), await query('change', { db })];
    const [before, analysis] = [await state(), analysisFile(fault)];
    const [{ kind, reason }] = await replay(flu(1, 4, 9), { ...OWN, db, analysis });
    expect([kind, reason]).toEqual(['abandoned', expect.stringMatching(cause)]);
    expect(reason.startsWith(analysis)).toBe(true);
    expect(await state()).toEqual(before);
    expect(column(db, "SELECT id FROM edition WHERE status <> 'abandoned'")).toEqual([1]);
  });

  it.each([
    [{ table: 'incidence' }, /js: the table name incidence is taken/],
    [{ table: '../x' }, /"table" must be a name/],
    [{ columns: "{ Date: 'text' }" }, /the column name Date is taken/],
    [{ columns: `{ 'a"b': 'text' }` }, /needs a name of letters/],
    [{ columns: "{ change: 'float' }" }, /must be 'integer', 'real' or 'text'/],
    [{ row: '({ date: })' }, /js, line 3: Unexpected token/],
  ])('%j is refused before anything is read', async (fault, cause) => {
    await expect(replay('absent.csv', { db: newDb(), analysis: analysisFile(fault) })).rejects.toThrow(cause);
  });

  it('is refused if its appliesTo is no function, but not for being named twice', async () => {
    const analysis = { table: 't', description: '', columns: { x: 'real' }, perPlace: () => {}, appliesTo: 'flu' };
    await expect(loadAnalyses([analysis])).rejects.toThrow('"appliesTo" must be a function');
    const file = analysisFile();
    expect(await loadAnalyses([file, relative('.', file)])).toHaveLength(1);
  });

  it('is tried again by follow only once the input has changed', async () => {
    const [db, file] = [newDb(), flu(1, 2)];
    const analysis = analysisFile({ row: '({ date: now.date, change: now.value === 2 ? now.no.field : 0 })' });
    const follower = start(['follow', file, ...OWN_FLAGS, '--db', db, '--analysis', analysis, '--every', '50ms']);
    await follower.says(/edition abandoned/);
    await pause(500);
    write('flu.csv', readFileSync(flu(1, 3)), dirname(file));
    await follower.says(/edition \d+ loaded/);
    await follower.stop();
    expect(column(db, 'SELECT status FROM edition ORDER BY id')).toEqual(['abandoned', 'done']);
  });

  it.each([
    ['that stands alone', 'const twice = (value) => 2 * value;'],
    ['that imports another', "import { twice } from './helper.mjs';"],
  ])('gets one line and exit code 1, from a file %s', async (_, opening) => {
    const helper = write('helper.mjs', 'export const twice = (value) => 2 * value;');
    const text = `${opening}\nexport default { table: 't', description: '', columns: { x: 'real' },\nperPlace() { throw new Error(twice(2)); } };`;
    const analysis = write('my own.mjs', text, dirname(helper));
    expect(
      await run(['replay', flu(1, 2), ...OWN_FLAGS, '--level', '--db', newDb(), '--analysis', analysis]),
    ).toMatchObject({
      code: 1,
      stderr: `flu: edition abandoned, nothing of it is stored: ${analysis}, line 3: for Kent: 4\n`,
    });
  });
});
