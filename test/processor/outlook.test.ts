import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { query } from '../../library/index.js';
import { trendOf } from '../../processor/statistics/trend.js';
import { succeed } from '../support/cli.js';
import { load, select } from '../support/database.js';
import { ecdc, OWN, ownCsv, write } from '../support/files.js';
import { lateReports, loadEditions, trueValue } from '../support/late-reports.js';
import { replayEach } from '../support/pipeline.js';

const LAST_DAY = dayOf('2026-01-17');
const weekly = (place, values, weeksEarly = 0) =>
  values.flatMap((value, at) =>
    value === null ? [] : [[dateOf(LAST_DAY - 7 * (values.length - 1 - at + weeksEarly)), place, value]],
  );

it('calls each kind of trend, and status sums them up', async () => {
  const cases = {
    All: [[1000, 1200, 1440, 1728, 2074], 'rising'],
    'one and then seven': [[1, 0, 1, 1, 7], 'rising'],
    'two and then three': [[2, 2, 2, 2, 3], 'unclear', 'too few cases'],
    halving: [[800, 400, 200, 100, 50], 'falling'],
    flat: [[500, 505, 498, 502, 507], 'steady'],
    erratic: [[300, 900, 250, 800, 350], 'unclear', 'varies too much from week to week'],
    'a missing week': [[100, 150, 225, null, 506], 'rising'],
    'not reported now': [[400, 410, 390, 400, 0], 'unclear', '0 may mean not reported'],
    'not reported before': [[400, 410, 390, 0, 400], 'steady'],
    none: [[3, 1, 2, 0, 0], 'zero'],
    new: [[40], 'unclear', 'too few weeks'],
    corrected: [[30, 30, 30, 30, -4], 'unclear', 'negative values'],
  };
  const rows = [
    ...Object.entries(cases).flatMap(([place, [values]]) => weekly(place, values)),
    ...weekly('gone', [5, 50, 500], 1),
  ];
  const db = await load(write('flu.csv', ownCsv(rows)), { ...OWN, totalPlace: 'All' });
  await load(write('ecdc.csv', ecdc(1, '2020-03-10', 3)), { db });
  const found = select(db, "SELECT place, trend, reason FROM outlook WHERE source = 'flu'");
  expect(Object.fromEntries(found.map(({ place, trend, reason }) => [place, [trend, reason]]))).toEqual({
    ...Object.fromEntries(Object.entries(cases).map(([place, [, trend, reason = null]]) => [place, [trend, reason]])),
    gone: ['old', null],
  });
  expect((await succeed(['status', '--db', db])).stdout).toMatch(
    /\n\nflu: All is rising by 20% a week on 2026-01-17; rising in 2 of 12 places\n$/,
  );
});

it('judges a level the same in any unit', () => {
  const weeks = [1.9, 1.5, 1.3, 1.2, 1.25, 1.1];
  const [small, large] = [1e-4, 1e4].map((unit) =>
    trendOf(
      weeks.map((value) => value * unit),
      true,
    ),
  );
  expect(small).toEqual({ trend: 'rising', trend_pct: expect.closeTo(large.trend_pct), reason: null });
});

it.each(['weekly', 'daily'])(
  'adds the late reports of a %s series, which turn a seeming fall into a rise',
  async (cadence) => {
    const perWeek = cadence === 'weekly' ? 1 : 7;
    const truthOf = (step) => 100 * Math.round(10 * 1.15 ** (step / perWeek));
    const report = ({ step, lag }) => truthOf(step) * (lag < perWeek ? 0.5 : 1);
    const db = await loadEditions(lateReports({ editions: 12, cadence, places: 1, report }));
    expect(await query('outlook', { db, asOf: 1 })).toMatchObject([{ trend: 'falling' }]);
    const week = Array.from({ length: perWeek }, (_, back) => truthOf(41 - back)).reduce((sum, value) => sum + value);
    const [row] = await query('outlook', { db });
    expect(row).toMatchObject({ trend: 'rising', week_value: week / 2 });
    expect(row.estimate / week).toBeCloseTo(1, 1);
  },
);

it("adds a daily level's late reports to the mean of the days that it has", async () => {
  const report = ({ truth, step, lag }) => (step % 7 === 3 ? undefined : truth * (lag === 0 ? 0.5 : 1));
  const db = await loadEditions(lateReports({ editions: 25, cadence: 'daily', places: 1, report }), { level: true });
  const truths = [48, 49, 50, 51, 53, 54].map((step) => trueValue(0, step));
  const [{ estimate }] = await query('outlook', { db });
  expect(estimate / (truths.reduce((sum, value) => sum + value) / 6)).toBeCloseTo(1, 2);
});

it('takes no estimate from the edition before, where its own has no nowcast', async () => {
  const editions = lateReports({ editions: 6, cadence: 'weekly', places: 1 });
  const db = await loadEditions(editions);
  await loadEditions(editions.slice(-1), { db, cadence: 'daily' });
  const reported = editions.at(-1).at(-1)[2];
  expect(await query('outlook', { db })).toMatchObject([{ week_value: reported, estimate: reported }]);
});

const BY_DEFINITION = `
  SELECT l.place, l.date, i.week_value, i.week_value AS estimate, (
    SELECT iif(count(*) >= 26, 100.0 * sum(e.week_value < i.week_value) / count(*), NULL) FROM incidence e
    WHERE e.place = l.place AND julianday(l.date) - julianday(e.date) BETWEEN 7 AND 5 * 365 AND (julianday(l.date) - julianday(e.date)) % 7 = 0) AS percentile
  FROM (SELECT place, max(date) AS date FROM moving_average GROUP BY place) l LEFT JOIN incidence i USING (place, date) ORDER BY 1`;

it('has the last week and its percentile by their definitions, through gaps, decimals and places that end early', async () => {
  const place = fc.record({
    early: fc.constantFrom(0, 0, 1, 3, 9),
    gaps: fc.constantFrom(0, 5, 11),
    unit: fc.constantFrom(1, 0.1),
  });
  const shape = fc.record({
    stepDays: fc.constantFrom(1, 7),
    steps: fc.constantFrom(4, 230, 300),
    level: fc.boolean(),
    places: fc.array(place, { minLength: 1, maxLength: 4 }),
  });
  let percentiles = 0;
  await fc.assert(
    fc.asyncProperty(shape, async ({ stepDays, steps, level, places }) => {
      const rows = places.flatMap(({ early, gaps, unit }, at) =>
        Array.from({ length: steps }, (_, back) => back)
          .filter((back) => !(gaps && back % gaps > gaps - 4))
          .map((back) => [
            dateOf(LAST_DAY - (back + early) * stepDays),
            `P${at}`,
            (((back * back + 7 * at + 5) % 13) * unit).toFixed(1),
          ]),
      );
      const db = await replayEach([write('flu.csv', ownCsv(rows))], {
        ...OWN,
        level,
        cadence: stepDays === 7 ? 'weekly' : 'daily',
      });
      const wanted = select(db, BY_DEFINITION);
      percentiles += wanted.filter(({ percentile }) => percentile > 0).length;
      expect(select(db, 'SELECT place, date, week_value, estimate, percentile FROM outlook ORDER BY 1')).toEqual(
        wanted,
      );
    }),
    { seed: 25, numRuns: 20 },
  );
  expect(percentiles).toBeGreaterThan(10);
});
