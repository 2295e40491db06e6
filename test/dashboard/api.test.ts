import { existsSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { beforeAll, expect, it } from 'vitest';
import { dashboardUrl, run, start } from '../support/cli.js';
import { digest, load, select } from '../support/database.js';
import { ecdc, newDb, newFolder, write } from '../support/files.js';

const db = newDb();
const stray = join(newFolder(), 'stray.db');
let url = '';
beforeAll(async () => {
  for (const seed of [1, 2]) await load(write('ecdc.csv', ecdc(seed)), { db });
  url = await dashboardUrl(start(['serve', '--db', db, '--port', '0']));
});

async function api(path, query = {}) {
  const response = await fetch(`${url}api/${path}?${new URLSearchParams(query)}`);
  return { status: response.status, ...(await response.json()) };
}

const responseWith = (headers, base = url) =>
  new Promise((resolve) => get(`${base}api/overview`, { headers }, resolve));
const statusesWith = (all, base = url) =>
  Promise.all(all.map(async (headers) => (await responseWith(headers, base)).resume().statusCode));
const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)';

it('gives the filtered rows of a table, as JSON and CSV, now and as of an edition', async () => {
  const filters = { date: '2020-04-01', rank: '1' };
  const [row] = select(db, "SELECT * FROM top_increase WHERE date = '2020-04-01' AND rank = 1");
  expect(await api('tables/top_increase', filters)).toEqual({
    status: 200,
    columns: Object.keys(row),
    rows: [Object.values(row)],
    truncated: false,
  });
  const csv = await fetch(`${url}api/tables/top_increase?${new URLSearchParams({ ...filters, format: 'csv' })}`);
  expect(await csv.text()).toBe(`${Object.keys(row)}\n${Object.values(row)}\n`);
  expect((await api('tables/top_increase', { ...filters, as_of: '1' })).rows).not.toEqual([Object.values(row)]);
  expect(await api('tables/moving_average', { limit: '2' })).toMatchObject({ rows: { length: 2 }, truncated: true });
});

it.each([
  ['place', 'population'],
  ['incidence', 'week_value'],
  ['incidence', 'growth_pct'],
])('filters %s on its computed column %s', async (table, name) => {
  const [{ value, count }] = select(
    db,
    `SELECT ${name} AS value, count(*) AS count FROM ${table} WHERE ${name} > 0 GROUP BY 1`,
  );
  expect((await api(`tables/${table}`, { [name]: value })).rows).toHaveLength(count);
});

it.each([
  ['tables/_daily', {}, 404],
  ['tables/edition', { '1=1) --': 'x' }, 400],
  ['tables/edition', { as_of: 'noon' }, 400],
  ['tables/edition', { limit: 'all' }, 400],
  ['rises', { source: 'ecdc', date: 'noon' }, 400],
  ['rises', { source: 'absent', date: '2020-04-01' }, 400],
])('answers %s %j with %i', async (path, query, status) => {
  expect(await api(path, query)).toEqual({ status, error: expect.any(String) });
});

it('listens on loopback, sets a Content-Security-Policy, and refuses a foreign Host or Origin', async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect((await fetch(url)).headers.get('content-security-policy')).toMatch(/default-src 'none'; script-src 'self';/);
  const own = [{}, { host: 'localhost:1234' }, { origin: url.slice(0, -1) }];
  const foreign = [
    { host: 'example.test' },
    { host: '127.0.0.1.example.test' },
    { origin: 'http://example.test' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
  ];
  expect(await statusesWith([...own, ...foreign])).toEqual([...own.map(() => 200), ...foreign.map(() => 403)]);
});

it.each([
  ['127.0.0.1', 403],
  ['0.0.0.0', 200],
])('on %s, answers to the names in --allow-host, and with %i to another address', async (host, toAddress) => {
  const names = ['--allow-host', 'Flu.example.test', '--allow-host', 'dashboard:8080'];
  const server = start(['serve', '--db', db, '--port', '0', '--host', host, ...names]);
  const base = (await dashboardUrl(server)).replace(host, '127.0.0.1');
  const own = [
    { host: 'flu.example.test', origin: 'https://flu.example.test' },
    { origin: 'https://flu.example.test' },
    { host: 'dashboard:9' },
    { host: 'localhost:8080' },
  ];
  expect(await statusesWith(own, base)).toEqual([200, 200, 200, 200]);
  expect(await statusesWith([{ host: '192.0.2.7:80' }, { host: '[2001:db8::7]' }], base)).toEqual([
    toAddress,
    toAddress,
  ]);
  const refusal = await responseWith({ host: 'sub.flu.example.test:8080' }, base);
  expect([refusal.statusCode, (await json(refusal)).error]).toEqual([
    403,
    expect.stringMatching(/--allow-host sub\.flu\.example\.test$/),
  ]);
  await server.stop();
});

it('takes a URL in --allow-host for a wrong call', async () => {
  const { code, stderr } = await run(['serve', '--db', db, '--port', '0', '--allow-host', 'https://flu.example.test']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('--allow-host must be one host name')]);
});

it.each([
  'DELETE FROM _daily RETURNING day',
  'DROP VIEW edition',
  'PRAGMA user_version = 7',
  'PRAGMA journal_mode = DELETE',
  "ATTACH 'STRAY' AS other",
  "VACUUM INTO 'STRAY'",
  "SELECT load_extension('STRAY')",
])('does not run %s', async (sql) => {
  const before = await digest(db);
  expect(await api('sql', { sql: sql.replace('STRAY', stray) })).toEqual({
    status: 400,
    error: expect.stringMatching(/read-only|query failed/),
  });
  expect([await digest(db), existsSync(stray)]).toEqual([before, false]);
});

it('caps rows and bytes', async () => {
  expect(await api('sql', { sql: `${ENDLESS} SELECT i FROM n` })).toMatchObject({
    rows: { length: 10_000 },
    truncated: true,
  });
  expect(await api('sql', { sql: `${ENDLESS} SELECT hex(zeroblob(1000000)) FROM n` })).toMatchObject({
    rows: { length: 2 },
    truncated: true,
  });
});

it('stops an endless query, and answers others meanwhile', async () => {
  const endless = api('sql', { sql: `${ENDLESS} SELECT count(*) FROM n` });
  const others = Promise.all([api('overview'), api('sql', { sql: 'SELECT 1' })]);
  expect(await Promise.race([endless, others])).toMatchObject([{ status: 200 }, { rows: [[1]] }]);
  expect(await endless).toEqual({ status: 504, error: 'the query was stopped after 5 s' });
});

it('says in one line that its port is taken', async () => {
  const { code, stderr } = await run(['serve', '--db', db, '--port', new URL(url).port]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: cannot listen .*in use.*--port.*\n$/)]);
});
