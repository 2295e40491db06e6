import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { run, start, succeed } from '../support/cli.js';
import { load, value } from '../support/database.js';
import { daily, newDb, newFolder, OWN, ownCsv, write } from '../support/files.js';
import { PUBLIC_TABLES } from '../support/tables.js';

const db = newDb();
const ask = async (...args) => (await succeed(['query', ...args, '--db', db])).stdout;

beforeAll(async () => {
  for (const last of [1, -2])
    await load(write('flu.csv', ownCsv(daily('=1+1', '2021-01-01', [1, 2, last]))), { ...OWN, db });
});

it('lists the tables and what they mean', async () => {
  const listing = await ask();
  for (const { name, meaning } of PUBLIC_TABLES)
    expect(listing).toMatch(new RegExp(`^${name} +${meaning.slice(0, 10)}`, 'm'));
});

it('aligns and rounds a table, and shows control characters as text', async () => {
  const sql =
    "SELECT column1 AS place, column2 AS rate, column3 AS n FROM (VALUES ('東京', 1234.5678, 7), (char(27) || '[2J', 0.00001, NULL), ('x', 2.0, 10))";
  expect(await ask(sql)).toBe(
    [
      'place         rate   n',
      '---------  -------  --',
      '東京       1234.57   7',
      '\\u001b[2J   1.0e-5',
      'x             2.00  10',
      '',
    ].join('\n'),
  );
});

it('keeps full precision in CSV and JSON, formulas as text, and negative numbers as numbers', async () => {
  const sql =
    "SELECT place, value, average, increase_pct IS NULL AS value FROM moving_average WHERE date = '2021-01-03'";
  expect(await ask(sql, '--format', 'csv')).toBe(`place,value,average,value\n'=1+1,-2,${1 / 3},0\n`);
  expect(JSON.parse(await ask(sql, '--format', 'json'))).toEqual([
    { place: '=1+1', value: -2, average: 1 / 3, 'value:1': 0 },
  ]);
  expect(await ask(`SELECT 9007199254740993 AS a, '@x,"y"' AS b`, '--format', 'csv')).toBe(
    `a,b\n9007199254740993,"'@x,""y"""\n`,
  );
  expect(JSON.parse(await ask('SELECT 1 WHERE 0', '--format', 'json'))).toEqual([]);
});

it.each([
  ['DELETE FROM _week', /read-only/],
  ['DELETE FROM _week RETURNING *', /read-only/],
  ['DELETE FROM moving_average', /read-only/],
  ['SELECT 1; DROP TABLE _week', /more than one statement/],
  ['SELECT nothing_here FROM edition', /no such column/],
  ['moving_averages', /no table named moving_averages/],
])('refuses %s', async (sql, message) => {
  const { code, stderr } = await run(['query', sql, '--db', db]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(value(db, 'SELECT count(*) FROM moving_average')).toBe(3);
});

it.each(['table', 'csv', 'json'])(
  'streams an endless result as %s, and ends quietly when the pipe closes',
  async (format) => {
    const endless = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n';
    const query = start(['query', endless, '--format', format, '--db', db]);
    query.child.stdout.once('data', () => query.child.stdout.destroy());
    expect(await query.exited).toMatchObject({ code: 0, stderr: '' });
  },
);

it('queries and exports as of an edition, and says when there is no such edition', async () => {
  expect(await ask('SELECT sum(value) AS total FROM moving_average', '--as-of', '1', '--format', 'csv')).toBe(
    'total\n4\n',
  );
  const folder = join(newFolder(), 'new', 'export');
  await succeed(['export', folder, '--as-of', '1', '--db', db]);
  expect(readdirSync(folder).sort()).toEqual(PUBLIC_TABLES.map(({ name }) => `${name}.csv`).sort());
  expect(readFileSync(join(folder, 'moving_average.csv'), 'utf8')).toContain(`2021-01-03,1,${4 / 3},`);
  expect((await run(['query', 'edition', '--as-of', '3', '--db', db])).stderr).toMatch(
    /no edition 3; the last one is 2/,
  );
});

it('sums up sources and data issues in status', async () => {
  const { stdout } = await succeed(['status', '--db', db]);
  expect(stdout).toMatch(/flu +2 +2 +done .* 2021-01-01 +2021-01-03 +3\n/);
  expect(stdout).toMatch(/flu +negative +1\n/);
});
