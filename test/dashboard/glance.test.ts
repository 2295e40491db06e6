import { expect, it } from 'vitest';
import { glancesOf } from '../../dashboard/server/glance.js';
import { sourcesOf } from '../../dashboard/server/overview.js';
import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { load, select } from '../support/database.js';
import { daily, newDb, OWN, ownCsv, write } from '../support/files.js';
import { loadWeekly } from './mapped-feeds.js';

const glances = (db, asOf = undefined) =>
  withSnapshot({ db, asOf }, (snapshot) => glancesOf(snapshot, sourcesOf(snapshot)));

it('judges a sum of places as the table outlook judges one place with the same values, as of any edition', async () => {
  const db = newDb();
  for (let days = 200; days < 206; days++) {
    const values = Array.from({ length: days }, (_, day) => Math.round(1.02 ** day * (day === days - 1 ? 5 : 10)));
    const doubled = values.map((value) => 2 * value);
    const halves = ['A', 'B'].flatMap((place) => daily(place, '2024-01-01', values));
    await load(write('flu.csv', ownCsv(halves)), { ...OWN, source: 'halves', db });
    await load(write('flu.csv', ownCsv(daily('Kent', '2024-01-01', doubled))), { ...OWN, source: 'whole', db });
  }
  for (const asOf of ['4', undefined]) {
    const [sum, { week_value, recent, percentile, estimate, trend_pct }] = await glances(db, asOf);
    expect(sum).toMatchObject({
      label: 'Sum of its 2 places',
      trend: 'rising',
      rising: 2,
      week_value,
      recent,
      percentile,
    });
    expect((sum.estimate ?? sum.week_value) / estimate).toBeCloseTo(1, 2);
    expect(sum.trend_pct).toBeCloseTo(trend_pct, 0);
  }
  const [[sum], [late]] = [
    await glances(db),
    select(db, "SELECT sum(estimate) AS estimate FROM outlook WHERE source = 'halves'"),
  ];
  expect(sum.estimate).toBeGreaterThan(sum.week_value);
  expect(sum.estimate).toBeCloseTo(late.estimate);
});

it('takes places that have yet to report for no fall, in a sum or in a median', async () => {
  const db = newDb();
  const places = { A: () => 100, B: () => 200, C: (ago) => (ago === 0 ? undefined : 900) };
  await loadWeekly(db, 'count', places);
  await loadWeekly(db, 'level', places, { level: true });
  expect(await glances(db)).toMatchObject([
    {
      label: 'Sum of 2 of its 3 places',
      week_value: 300,
      trend: 'unclear',
      reason: 'places are missing',
      percentile: null,
    },
    { label: 'Median of 2 of its 3 places', week_value: 150, trend: 'steady' },
  ]);
});

it('has no figure yet for a daily source’s first days', async () => {
  const rows = ['A', 'B'].flatMap((place) => daily(place, '2024-01-01', [1, 2, 3]));
  const db = await load(write('flu.csv', ownCsv(rows)), OWN);
  await load(write('flu.csv', ownCsv(rows)), { ...OWN, source: 'total', totalPlace: 'A', db });
  expect(await glances(db)).toMatchObject(Array(2).fill({ date: '2024-01-03', week_value: null, trend: 'unclear' }));
});
