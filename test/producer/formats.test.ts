import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterEach, describe, expect, it, vi } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { replay } from '../../library/index.js';
import { localFiles } from '../../producer/fetching/local-files.js';
import { plainTexts } from '../../producer/scanning/plain-text.js';
import { withScratch } from '../../producer/scratch.js';
import { digest, load } from '../support/database.js';
import { newFolder, OWN, write } from '../support/files.js';
import { lines, read, refusalOf } from '../support/reading.js';
import { startUpstream } from '../support/upstream.js';

const ROWS = [
  ['A, "B"', '2021-03-01', 1.234],
  ['A, "B"', '2021-03-02', 2.1],
];
const duckdb = await (await DuckDBInstance.create()).connect();

async function parquetOf(select, codec = 'snappy') {
  const path = join(newFolder(), 'made.parquet');
  await duckdb.run(`COPY (${select}) TO '${path}' (COMPRESSION ${codec})`);
  return readFileSync(path);
}

const typed = (day, cases) =>
  `SELECT day::${day} AS day, 'A, "B"' AS county, cases::${cases} AS cases, [1, 2] AS other
   FROM (VALUES ('2021-03-01', 1.234), ('2021-03-02', 2.1), ('2021-03-03', NULL)) t (day, cases)`;

const table = [
  ['day', 'county', 'cases'],
  ...ROWS.map(([place, date, value]) => [{ value: new Date(date), format: 'dd/mm/yyyy' }, place, value]),
];
const workbookOf = (sheets) =>
  writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

/** Makes the same edit to every part. */
async function editedWorkbook(edit, level = 6) {
  const parts = Object.entries(unzipSync(await workbookOf({ Cases: table })));
  const edited = parts.map(([name, bytes]) => [name, strToU8(edit(strFromU8(bytes)))]);
  return Buffer.from(zipSync(Object.fromEntries(edited), { level }));
}

afterEach(() => vi.unstubAllEnvs());

describe('Parquet', () => {
  it.each([
    ['snappy', 'DATE', 'DOUBLE'],
    ['gzip', 'TIMESTAMP', 'FLOAT'],
    ['zstd', 'TIMESTAMP_NS', 'DECIMAL(9, 3)'],
    ['brotli', 'TIMESTAMP_MS', 'DECIMAL(30, 3)'],
    ['lz4', 'VARCHAR', 'DOUBLE'],
    ['uncompressed', 'DATE', 'DOUBLE'],
  ])('is read with %s, %s and %s', async (codec, day, cases) => {
    vi.stubEnv('TZ', 'America/Los_Angeles');
    const { rows, kinds } = await read({ 'no-ending': await parquetOf(typed(day, cases), codec) }, OWN);
    expect([rows, kinds]).toEqual([ROWS, ['blank']]);
  });

  // As pyarrow writes it for the timestamps `east`, at +09:00, and `day`, in CET.
  const arrow = {
    key: 'ARROW:schema',
    value:
      '/////8AAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAIAAABMAAAABAAAAMz///8AAAEKEAAAABQAAAAEAAAAAAAAAAMAAABkYXkAuP///wAAAQAEAAAAAwAAAENFVAAQABQACAAGAAcADAAAABAAEAAAAAAAAQoQAAAAIAAAAAQAAAAAAAAABAAAAGVhc3QAAAAACAAMAAYACAAIAAAAAAABAAQAAAAGAAAAKzA5OjAwAAA=',
  };
  const pandas = { key: 'pandas', value: '{"columns": [{"name": "day", "metadata": {"timezone": "America/Lima"}}]}' };

  it.each([
    ['day', arrow, '2021-02-28T23:00:00Z'],
    ['day', arrow, '2021-03-01T22:59:00Z'],
    ['east', arrow, '2021-02-28T15:00:00Z'],
    ['day', pandas, '2021-03-02T04:59:00Z'],
  ])("dates the column %s in its writer's time zone", async (name, metadata, time) => {
    const file = parquetWriteBuffer({
      columnData: [{ name, data: [new Date(time)], type: 'TIMESTAMP' }],
      kvMetadata: [metadata],
    });
    const { rows } = await read({ 'a.parquet': Buffer.from(file) }, { source: 's', date: name, count: true });
    expect(rows).toEqual([['s', '2021-03-01', 1]]);
  });

  it('is read whatever its other columns hold', async () => {
    const file = await parquetOf(
      `SELECT *, repeat('x', 2000000), 'infinity'::TIMESTAMPTZ FROM (${typed('DATE', 'DOUBLE')})`,
    );
    expect((await read({ 'a.parquet': file }, OWN)).rows).toEqual(ROWS);
  });

  it('is refused if a page fails its checksum', async () => {
    // One cell, as pyarrow writes it with write_page_checksum.
    const file = Buffer.from(
      'UEFSMRUAFSgVKBWJkpq8AxwVAhUAFQYVBhwAAAACAAAAAgEKAAAAMjAyMS0wMy0wMRUEGSw1ABgGc2NoZW1hFQIAFQwlAhgDZGF5JQBMHAAAABYCGRwZHCYAHBUMGSUGABkYA2RheRUAFgIWWhZaJghJHBUAFQAVAgA8FhQZBhkmAAIAAAAWWhYCJggWWgAoIHBhcnF1ZXQtY3BwLWFycm93IHZlcnNpb24gMjUuMC4wGRwcAAAAhgAAAFBBUjE=',
      'base64',
    );
    const options = { source: 's', date: 'day', count: true };
    expect((await read({ 'a.parquet': file }, options)).rows).toEqual([['s', '2021-03-01', 1]]);
    file.write('2', file.indexOf('03-01') + 4);
    expect(await refusalOf({ 'a.parquet': file }, options)).toMatch(/the column day fails its checksum/);
  });

  it('is refused if its reader crashes', async () => {
    // Real damage that does this takes seconds and a gigabyte.
    vi.stubEnv('NODE_OPTIONS', `--require "${write('crash.cjs', "process.kill(process.pid, 'SIGKILL')")}"`);
    const file = await parquetOf(typed('DATE', 'DOUBLE'));
    expect(await refusalOf({ 'a.parquet': file }, OWN)).toMatch(/a.parquet: the Parquet file is damaged.*crashed/);
  });

  it('is refused if it expands as a bomb does', async () => {
    const file = await parquetOf("SELECT repeat('x', 900) AS day, 1 AS county, 1 AS cases FROM range(1500000)", 'zstd');
    expect(await refusalOf({ 'a.parquet': file }, OWN)).toMatch(/a.parquet: it expands over 100 times/);
  });
});

describe('a workbook', () => {
  it('gives the only sheet that has the columns, or the one that is named', async () => {
    vi.stubEnv('TZ', 'Pacific/Auckland');
    const notes = [['About this file']];
    expect(
      (await read({ 'a.xlsx': await workbookOf({ Notes: notes, Cases: [...notes, [], ...table] }) }, OWN)).rows,
    ).toEqual(ROWS);
    const two = { 'a.xlsx': await workbookOf({ Old: table.slice(0, 2), New: table }) };
    expect(await refusalOf(two, OWN)).toMatch(/"Old" and "New".*--sheet/);
    expect(await refusalOf(two, { ...OWN, sheet: 'Newer' })).toMatch(/no sheet "Newer".*"Old" and "New"/);
    expect((await read(two, { ...OWN, sheet: 'new' })).rows).toEqual(ROWS);
  });

  it("gives a formula's saved value, and the day of a date that is stored as text", async () => {
    const file = await editedWorkbook((xml) =>
      xml
        .replace('<v>2.1</v>', '<f>1+1</f><v>2.1</v>')
        .replace(/<c r="A2".*?<\/c>/, '<c r="A2" t="d"><v>2021-03-01T23:30:00-08:00</v></c>'),
    );
    expect((await read({ 'a.xlsx': file }, OWN)).rows).toEqual(ROWS);
  });

  it.each([
    ['cells that name no position', (xml) => xml.replace(/(<c|<row) r="\w+"/g, '$1')],
    [
      'a sheet that is a chart',
      (xml) =>
        xml
          .replace('<sheets>', '$&<sheet name="Chart" sheetId="9" r:id="chart"/>')
          .replace('</Relationships>', '<Relationship Id="chart" Type="/chartsheet" Target="chart.xml"/>$&'),
    ],
    [
      "LibreOffice's dates from 1904",
      (xml) =>
        xml
          .replace(/<workbookPr[^>]*>/, '<workbookPr date1904="true"/>')
          .replace(/(?<=<v>)442\d\d/g, (day) => day - 1462),
    ],
    [
      'a name that is merged across rows',
      (xml) =>
        xml
          .replace(/<c r="B3".*?<\/c>/, '')
          .replace('</sheetData>', '$&<mergeCells><mergeCell ref="B2:B3"/></mergeCells>'),
    ],
  ])('is read with %s', async (_, edit) => {
    expect((await read({ 'a.xlsx': await editedWorkbook(edit) }, OWN)).rows).toEqual(ROWS);
  });

  it.each([
    [
      'a changed digit',
      async () =>
        Buffer.from((await editedWorkbook((xml) => xml, 0)).toString('latin1').replace('>2.1<', '>7.1<'), 'latin1'),
      /checksum/,
    ],
    ['a far cell', () => editedWorkbook((xml) => xml.replace('r="C3"', 'r="XFD1048576"')), /expands over/],
    [
      'padding',
      () => editedWorkbook((xml) => xml.replace('<sheetData', () => `${' '.repeat(65 * 2 ** 20)}<sheetData`), 1),
      /expands over/,
    ],
    ['no sheets', () => Buffer.from(zipSync({ 'a.csv': strToU8('a,b') })), /ZIP archive/],
  ])('is refused for %s', async (_, make, reason) => {
    expect(await refusalOf({ 'a.xlsx': await make() }, OWN)).toMatch(reason);
  });
});

it.each([
  ['a.parquet', () => parquetOf(typed('DATE', 'DOUBLE'))],
  ['a.xlsx', () => workbookOf({ Cases: table })],
])('%s loads from a URL, and changes nothing once it is cut or damaged', async (name, make) => {
  const [whole, upstream] = [await make(), await startUpstream()];
  upstream.files.set(`/${name}`, whole);
  const db = await load(`${upstream.url}/${name}`, OWN);
  const before = await digest(db);
  for (const bytes of [whole.subarray(0, -30), Buffer.from(whole).fill(0xff, 6, whole.length >> 1)]) {
    expect(await replay(write(name, bytes), { ...OWN, db })).toEqual([
      {
        kind: 'refused',
        source: 'flu',
        reason: expect.stringMatching(`^[^\n]*${name}: the .* is damaged or cut short[^\n]*$`),
      },
    ]);
  }
  expect(await digest(db)).toEqual(before);
});

it('stops converting when it is interrupted', async () => {
  const path = write('a.xlsx', await workbookOf({ Cases: table }));
  const converting = withScratch((scratch) => plainTexts({ path, location: path }, scratch), AbortSignal.abort());
  await expect(converting).rejects.toMatchObject({ name: 'AbortError' });
});

it('a folder or a glob gives its other tables only if it has no CSV', () => {
  const folder = dirname(write('a.parquet', ''));
  for (const name of ['b.xlsx', '~$b.xlsx', 'notes.txt', 'x/c.csv', 'x/y/d1.csv', 'x/e.xlsx']) write(name, '', folder);
  const names = (path) => localFiles(join(folder, path)).map(({ name }) => name);
  expect(['', 'x', '**/*', 'x/*/d[0-9].cs?'].map(names)).toEqual([
    ['a.parquet', 'b.xlsx'],
    ['c.csv'],
    ['c.csv', 'd1.csv'],
    ['d1.csv'],
  ]);
});

it('--place-name names places by their codes, and keeps namesakes apart', async () => {
  const populationFile = write(
    'places.csv',
    lines('county,name,people', '1,Alder,10', '2,Birch,20', '3,Birch,30', '0,Nation,60'),
  );
  const file = lines('day,county,cases', ...[0, 1, 2, 3, 4].map((code) => `2021-03-01,${code},1`));
  const { keys, notes } = await read(file, {
    ...OWN,
    populationFile,
    placeName: 'name',
    population: 'people',
    totalPlace: ['0', 'Alder'],
  });
  expect(keys).toEqual([
    { place: 'Nation', population: 60, isTotal: true },
    { place: 'Alder', population: 10, isTotal: true },
    { place: 'Birch (2)', population: 20 },
    { place: 'Birch (3)', population: 30 },
    { place: '4' },
  ]);
  expect(notes.join()).toMatch(/no name for "4"/);
});
