import { beforeAll, expect, it } from 'vitest';
import { dashboardUrl, start } from '../support/cli.js';
import { load, select } from '../support/database.js';
import { daily, newDb, OWN, ownCsv, write } from '../support/files.js';
import { RELEASED_COLUMNS } from '../support/release.js';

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
  ['sql?sql=select nothing', { error: expect.any(String) }],
])('/api/%s keeps its shape', async (route, body) => {
  expect(await get(route)).toMatchObject(body);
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
