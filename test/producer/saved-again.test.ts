import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, it } from 'vitest';
import { centresFile, italyCaseFiles, populationFile, vaccineFiles } from '../../cli/demo/italy-files.js';
import { jhuFile } from '../../cli/demo/world-files.js';
import { column, digest, load, select } from '../support/database.js';
import { daily, ecdc, newFolder, OWN, ownCsv, span, write } from '../support/files.js';

const DAYS = span('2021-01-26', '2021-02-03');
const renamed = (text) =>
  text
    .replaceAll('Alavia', 'Curaçao')
    .replaceAll('Beldonia', '"Korea, South"')
    .replaceAll('Cormark,CO,', 'Namibia,NA,');
const SAMPLES = {
  ecdc: renamed(ecdc(1, '2020-03-02', 4)),
  jhu: renamed(jhuFile(4, DAYS, 1)),
  ...italyCaseFiles(DAYS, 1),
  ...vaccineFiles(DAYS, 1),
  population: populationFile(1),
  centres: centresFile(1),
};
const OWN_SAMPLE = ownCsv([
  ...daily('Curaçao', '2021-01-26', [1234.5, 2, -0.25, 1_000_000]),
  ...daily('Korea, South', '2021-01-28', [7, 8.125]),
]);

function csv(rows, { delimiter = ',', end = '\n', quoteAll = false } = {}) {
  const quoted = (cell) =>
    quoteAll || /["\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map((row) => row.map(quoted).join(delimiter) + end).join('');
}

const isNumber = (cell) => /^-?[\d.]+$/.test(cell);
const mapCells = (rows, change) => rows.map((row) => row.map(change));
const mapNumbers = (rows, change) => mapCells(rows, (cell) => (isNumber(cell) ? change(cell) : cell));
const thousands = (cell, mark) => cell.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, mark));
const mapDates = (rows, spelling) => mapCells(rows, (cell) => cell.replace(/^(\d{4})-(\d\d)-(\d\d)/, spelling));
const MONTHS = ['', 'Jan', 'Feb'];

const WAYS = {
  'with a byte-order mark': (rows) => `\ufeff${csv(rows)}`,
  'in UTF-16 with tabs': (rows) =>
    iconv.encode(csv(rows, { delimiter: '\t', end: '\r\n' }), 'utf-16le', { addBOM: true }),
  'in big-endian UTF-16 with no mark': (rows) => iconv.encode(csv(rows), 'utf-16be'),
  'in Windows-1252': (rows) => iconv.encode(csv(rows), 'windows-1252'),
  'with decomposed accents': (rows) => csv(rows).normalize('NFD'),
  gzipped: (rows) => gzipSync(csv(rows)),
  'with semicolons and decimal commas': (rows) =>
    csv(
      mapNumbers(rows, (cell) => cell.replace('.', ',')),
      { delimiter: ';' },
    ),
  'with thousands commas': (rows) => csv(mapNumbers(rows, (cell) => thousands(cell, ','))),
  'with thousands points': (rows) =>
    csv(
      mapNumbers(rows, (cell) => thousands(cell.replace('.', ','), '.')),
      { delimiter: ';' },
    ),
  'with thousands spaces': (rows) => csv(mapNumbers(rows, (cell) => thousands(cell, '\u00a0'))),
  'with 1.0 for 1': (rows) => csv(mapNumbers(rows, (cell) => (cell.includes('.') ? cell : `${cell}.0`))),
  'with old Mac line ends': (rows) => csv(rows, { end: '\r' }),
  'with mixed line ends and none at the end': (rows) =>
    rows
      .map((row, at) => csv([row], { end: at % 2 ? '\n' : '\r\n' }))
      .join('')
      .trimEnd(),
  'with its header in capitals': ([header, ...rows]) => csv([header.map((name) => name.toUpperCase()), ...rows]),
  padded: (rows) => csv(mapCells(rows, (cell) => ` ${cell}  `)),
  'all in quotes': (rows) => csv(rows, { quoteAll: true }),
  'with its columns reversed': (rows) => csv(rows.map((row) => row.toReversed())),
  'with its rows reversed': ([header, ...rows]) => csv([header, ...rows.toReversed()]),
  'with a trailing separator': (rows) => csv(rows.map((row) => [...row, ''])),
  'with blank rows': (rows) => csv(rows.flatMap((row) => [row, [''], ['  '], row.map(() => '')])),
  'under a title': (rows) => `"Export, final"\nUpdated: today\n\n${csv(rows)}`,
  'with line breaks in a first column': (rows) => csv(rows.map((row, at) => [at % 9 ? 'remark' : 'a, b\nc', ...row])),
  'with line breaks in a last column': (rows) =>
    csv(rows.map((row, at) => [...row, at % 9 ? 'remark' : 'a "b"\n\nc, d'])),
  'with dates day first': (rows) => csv(mapDates(rows, '$3.$2.$1')),
  'with dates month first': (rows) => csv(mapDates(rows, '$2/$3/$1')),
  'with the names of months': (rows) =>
    csv(mapDates(rows, (_, year, month, day) => `${day} ${MONTHS[Number(month)]} ${year}`)),
};

describe.each([
  ['every built-in source', SAMPLES, {}],
  ["a user's own source", { flu: OWN_SAMPLE }, OWN],
])('%s', (_, samples, options) => {
  function loadSaved(save) {
    const folder = newFolder();
    for (const [name, text] of Object.entries(samples)) write(`${name}.csv`, save(parse(text)), folder);
    return load(folder, { ...options, strict: true });
  }
  const summary = async (db) => [await digest(db), select(db, 'SELECT source, rows FROM edition')];

  let clean = '';
  beforeAll(async () => {
    clean = await loadSaved(csv);
  });

  it('keeps awkward names', () => {
    const awkward = ['Curaçao', 'Korea, South', ...(samples.ecdc ? ['Namibia'] : [])];
    expect(column(clean, 'SELECT DISTINCT place FROM moving_average')).toEqual(expect.arrayContaining(awkward));
  });

  it.each(Object.entries(WAYS))('gives the same results when saved %s', async (_way, save) => {
    expect(await summary(await loadSaved(save))).toEqual(await summary(clean));
  });
});
