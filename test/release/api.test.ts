import { beforeAll, expect, it } from 'vitest';
import { dashboardUrl, start } from '../support/cli.js';
import { load, select } from '../support/database.js';
import { daily, ecdc, newDb, OWN, ownCsv, write } from '../support/files.js';
import { healthOf, metricsOf, metricsUrl } from '../support/metrics.js';
import { releasedColumns } from '../support/release.js';

const RELEASED_COLUMNS = releasedColumns('0.2');
const db = newDb();
let url = '';
beforeAll(async () => {
  for (const last of [-1, -2]) {
    const file = write('flu.csv', ownCsv(daily('Kent', '2024-01-01', [2, 4, last])));
    await load(file, { ...OWN, db, publishedAt: '2024-01-04' });
  }
  url = await dashboardUrl(start(['serve', '--db', db, '--port', '0']));
});

const get = async (route) => (await fetch(`${url}api/${route}`)).json();

it.each(Object.entries(RELEASED_COLUMNS))('the table %s starts with its released columns', (table, released) => {
  const columns = select(db, 'SELECT name FROM pragma_table_info(?)', table).map(({ name }) => name);
  expect(columns.slice(0, released.split(', ').length).join(', ')).toBe(released);
});

it('/api/overview keeps its shape', async () => {
  const dates = { first_date: '2024-01-01', last_date: '2024-01-03' };
  const edition = { source: 'flu', published_at: '2024-01-04T00:00:00Z', last_date: '2024-01-03', rows: 3 };
  const overview = await get('overview');
  expect(overview).toMatchObject({
    database: db,
    sources: [{ source: 'flu', edition: 2, status: 'done', ...dates, synthetic: 0, is_series: true }],
    editions: [
      { id: 1, ...edition, origin: expect.stringMatching(/flu\.csv$/), status: 'done', revisions: 0 },
      { id: 2, ...edition, revisions: 1 },
    ],
    feeds: expect.arrayContaining([{ name: 'us-flu', title: expect.any(String), credit: expect.any(String) }]),
    issues: [{ source: 'flu', kind: 'negative', count: 1 }],
  });
  for (const [name, columns] of Object.entries(RELEASED_COLUMNS)) {
    expect(overview.tables.find((table) => table.name === name)).toMatchObject({
      meaning: expect.any(String),
      columns: expect.arrayContaining(columns.split(', ')),
    });
  }
});

it.each([
  ['places?source=flu', { places: ['Kent'], latest_date: '2024-01-03', highest: ['Kent'] }],
  [
    'tables/moving_average?date=2024-01-02&date=2024-01-03&as_of=1&limit=1',
    {
      columns: ['source', 'place', 'date', 'value', 'average', 'increase_pct'],
      rows: [['flu', 'Kent', '2024-01-02', 4, 3, 50]],
      truncated: true,
    },
  ],
  ['tables/moving_average?value=4&average=3&increase_pct=50', { rows: [['flu', 'Kent', '2024-01-02', 4, 3, 50]] }],
  ['sql?sql=select typeof(value), typeof(average) from moving_average limit 1', { rows: [['integer', 'real']] }],
  ['sql?sql=select new_value from revision', { columns: ['new_value'], rows: [[-2]], truncated: false }],
  [
    'vintages?source=flu&place=Kent',
    {
      columns: ['edition', 'date', 'value'],
      rows: [
        [2, '2024-01-01', 2],
        [2, '2024-01-02', 4],
        [2, '2024-01-03', -2],
      ],
    },
  ],
  [
    'rises?source=flu&date=2024-01-02',
    { columns: ['date', 'rank', 'place', 'increase_pct', 'from', 'to'], rows: [['2024-01-02', 1, 'Kent', 50, 2, 3]] },
  ],
  ['sql?sql=select nothing', { error: expect.any(String) }],
])('/api/%s keeps its shape', async (route, body) => {
  expect(await get(route)).toMatchObject(body);
});

it('/api/now keeps its shape', async () => {
  const { date, places } = await get('now?source=flu');
  const fields = 'place is_total date week_value per_100k growth_pct week_before estimate low high estimate_growth_pct';
  expect([date, places[0].recent.length]).toEqual(['2024-01-03', 12]);
  expect(Object.keys(places[0])).toEqual(expect.arrayContaining(fields.split(' ')));
});

it('/metrics keeps its names and labels, beside /health', async () => {
  const follower = start(['follow', write('ecdc.csv', ecdc()), '--db', newDb(), '--metrics-port', '0']);
  await follower.says(/edition 1 loaded/);
  const names = ['last_check', 'last_edition', 'last_date'].map((name) => `${name}_timestamp_seconds`);
  const samples = [...names, 'refusals_total', 'source_failing'].map((name) => `${name}{source="ecdc"}`);
  expect(Object.keys(await metricsOf(follower))).toEqual(expect.arrayContaining(samples));
  const text = await (await fetch(`${await metricsUrl(follower)}/metrics`)).text();
  for (const name of ['kafka_up', 'kafka_lag_records']) expect(text).toContain(`# TYPE epistream_${name} gauge`);
  expect(await healthOf(follower)).toEqual([200, 'ok\n']);
  await follower.stop();
});

it('/api/events opens with `ready`, and format=csv gives a download', async () => {
  const events = (await fetch(`${url}api/events`)).body.getReader();
  expect(Buffer.from((await events.read()).value).toString()).toContain('event: ready');
  await events.cancel();
  const csv = await fetch(`${url}api/sql?sql=select 1 as one&format=csv`);
  expect([csv.headers.get('content-disposition'), await csv.text()]).toEqual([
    'attachment; filename="query.csv"',
    'one\n1\n',
  ]);
});
