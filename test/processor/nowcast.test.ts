import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dayOf } from '../../core/calendar.js';
import { stepsOf } from '../../core/series.js';
import { query } from '../../library/index.js';
import { estimateLatest } from '../../processor/nowcast/estimate.js';
import { differences } from '../support/compare-rows.js';
import { select, value } from '../support/database.js';
import { lateReports, loadEditions, trueValue } from '../support/late-reports.js';

const STEP_DAYS = { daily: 1, weekly: 7 };
const HORIZON = { daily: 14, weekly: 4 };
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const nowcastOf = (db, asOf = undefined) => query('nowcast', { db, asOf });
const errorRatio = (db) =>
  value(db, 'SELECT 1.0 * sum(estimate_error) / sum(reported_error) FROM _shown_nowcast_score WHERE lag = 0');

/** `nowcast_score` by its definition, from nothing but as-of queries. */
async function scoreOf(db, cadence, asOf, horizon = HORIZON[cadence]) {
  const vintages = await query(
    'SELECT max(id) AS id, last_date FROM edition WHERE id <= ? GROUP BY last_date ORDER BY last_date',
    { db, parameters: [asOf] },
  );
  for (const vintage of vintages) {
    vintage.estimates = await nowcastOf(db, vintage.id);
    vintage.values = await query('SELECT place, date, value FROM moving_average', { db, asOf: vintage.id });
  }
  const cases = vintages.flatMap(({ estimates }) =>
    estimates.flatMap((one) => {
      const due = dayOf(one.date) + horizon * STEP_DAYS[cadence];
      const settled = vintages
        .find(({ last_date }) => dayOf(last_date) >= due)
        ?.values.find(({ place, date }) => place === one.place && date === one.date);
      return settled && one.lag < horizon ? [{ ...one, settled: settled.value }] : [];
    }),
  );
  return [...new Set(cases.map(({ place, lag }) => `${place} ${lag}`))].map((key) => {
    const own = cases.filter(({ place, lag }) => `${place} ${lag}` === key);
    const total = sum(own.map(({ settled }) => settled));
    const error = (name) => (total ? (100 * sum(own.map((one) => Math.abs(one[name] - one.settled)))) / total : null);
    const banded = own.filter(({ low }) => low !== null);
    const covered = banded.filter(({ low, high, settled }) => low <= settled && settled <= high);
    const loss = (one, name, level) =>
      2 * ((one.settled < (one[name] ?? one.estimate)) - level) * ((one[name] ?? one.estimate) - one.settled);
    const interval = sum(
      own.map((one) => (loss(one, 'low', 0.1) + loss(one, 'estimate', 0.5) + loss(one, 'high', 0.9)) / 3),
    );
    return {
      interval_score_pct: total ? (100 * interval) / total : null,
      place: key,
      cases: own.length,
      reported_error_pct: error('reported'),
      estimate_error_pct: error('estimate'),
      covered_pct: banded.length ? (100 * covered.length) / banded.length : null,
    };
  });
}

describe.each(['weekly', 'daily'])('a %s series', (cadence) => {
  it('starts with the third pair of vintages, and has a row for each value under the horizon', async () => {
    const db = await loadEditions(lateReports({ editions: 4, cadence }));
    expect(await nowcastOf(db, 3)).toEqual([]);
    const rows = await nowcastOf(db);
    const values = await query("SELECT date, value FROM moving_average WHERE place = 'P1' ORDER BY date DESC", { db });
    expect(rows).toHaveLength(3 * HORIZON[cadence]);
    expect(rows.filter(({ place }) => place === 'P1').reverse()).toMatchObject(
      values.slice(0, HORIZON[cadence]).map(({ date, value }, lag) => ({ date, lag, reported: value, low: null })),
    );
  });

  it("recovers the true values from each place's own delay, whether reports come late or are withdrawn", async () => {
    const delays = [[50, 80, 95], [90], [130, 110]];
    const report = ({ truth, place, lag }) => (truth * (delays[place][lag] ?? 100)) / 100;
    const db = await loadEditions(lateReports({ editions: 30, cadence, report }));
    const rows = await nowcastOf(db);
    const truths = rows.map(({ place, lag }) => trueValue(Number(place[1]), 59 - lag));
    expect(rows.map(({ estimate }) => estimate)).toEqual(truths);
    expect(rows.filter(({ low, estimate, high }) => !(low <= estimate && estimate <= high) || low === null)).toEqual(
      [],
    );
  });

  it('does no harm where revisions are pure noise', async () => {
    const report = ({ truth, lag, random }) => Math.round(truth * (lag < 3 ? 0.8 + 0.4 * random() : 1));
    const db = await loadEditions(lateReports({ editions: 80, cadence, places: 10, report }));
    expect(errorRatio(db)).toBeLessThanOrEqual(1.05);
    const covered = value(db, 'SELECT avg(covered_pct) FROM nowcast_score WHERE lag = 0');
    expect(covered).toBeGreaterThan(70);
    expect(covered).toBeLessThan(92);
  });

  it('keeps its promises through an unruly history, with no look-ahead, and scores itself by the definition', async () => {
    const report = ({ truth, place, step, lag, random }) => {
      if (place === 0) return Math.round(truth * (lag < 3 ? 0.4 + 0.2 * lag + 0.1 * random() : 1));
      if (place === 1) return lag < 2 ? Math.floor(2 * random()) : step % 4;
      if (place === 2) return step > 40 && (lag > 0 || random() < 0.7) ? (truth + lag) / 4 : undefined;
      return lag === 1 && step % 5 === 0 ? -3 : 7;
    };
    const [one, other] = [34, 35].map((editions) => lateReports({ editions, cadence, places: 4, report }));
    // Two editions of one date, skipped dates, going back and forth, and a date that comes out of turn.
    const order = [
      ...one.slice(0, 12),
      other[11],
      ...one.slice(14, 24),
      other[17],
      one[12],
      other[23],
      ...one.slice(30),
    ];
    const db = await loadEditions(order);

    for (const asOf of [13, 24, 25, order.length]) {
      const stopped = await loadEditions(order.slice(0, asOf - 1));
      // A new sink for the last edition, which so knows only what is stored.
      await loadEditions(order.slice(asOf - 1, asOf), { db: stopped });
      const rows = await nowcastOf(db, asOf);
      expect(rows).toEqual(await nowcastOf(stopped));
      expect(await query('outlook', { db, asOf })).toEqual(await query('outlook', { db: stopped }));
      expect(rows).not.toHaveLength(0);
      for (const { low, estimate, high } of rows) {
        const ascending = [0, low ?? 0, estimate, high ?? estimate];
        expect(ascending).toEqual(ascending.toSorted((a, b) => a - b));
      }
    }
    // With another horizon, the score is worked out afresh.
    await loadEditions(order.slice(-1), { db, horizon: 2 });
    for (const [asOf, horizon] of [[25], [order.length], [order.length + 1, 2]]) {
      const stored = await query("SELECT *, place || ' ' || lag AS key FROM nowcast_score", { db, asOf });
      const wanted = await scoreOf(db, cadence, asOf, horizon);
      expect(wanted).not.toHaveLength(0);
      expect(
        differences(
          stored.map((row) => ({ ...row, place: row.key })),
          wanted,
        ),
      ).toEqual([]);
    }
  });
});

it('raises the zeros of a weekend, from what came after earlier weekends', async () => {
  const report = ({ place, step, lag }) => (lag === 0 && step % 7 < 2 ? 0 : (place + 1) * (step % 7 < 2 ? 20 : 100));
  const db = await loadEditions(lateReports({ editions: 28, cadence: 'daily', report }));
  const latest = 'SELECT reported, estimate FROM nowcast WHERE lag = 0 ORDER BY place';
  expect(select(db, latest).map(Object.values)).toEqual([
    [0, 20],
    [0, 40],
    [0, 60],
  ]);
  expect((await query(latest, { db, asOf: 26 })).map(({ estimate }) => estimate)).toEqual([100, 200, 300]);
});

it('leaves a place that is never revised as reported, whatever the others do', async () => {
  const report = ({ truth, place, lag, random }) =>
    Math.round(truth * (place > 0 && lag === 0 ? 0.3 + 0.2 * random() : 1));
  const db = await loadEditions(lateReports({ editions: 12, cadence: 'weekly', report }));
  expect(
    select(db, 'SELECT DISTINCT place FROM nowcast WHERE estimate <> reported ORDER BY 1').map(Object.values),
  ).toEqual([['P1'], ['P2']]);
});

describe('the score of a weekly series', () => {
  const editions = lateReports({ editions: 24, cadence: 'weekly' });
  const scores = (db) => query('nowcast_score', { db });

  it('goes on after editions that were read as daily', async () => {
    const db = await loadEditions(editions.slice(0, 10));
    await loadEditions(editions.slice(9, 10), { db, cadence: 'daily' });
    await loadEditions(editions.slice(10, 11), { db });
    expect(await scores(db)).toEqual(await scores(await loadEditions(editions.slice(0, 11))));
  });

  it('counts a file that is older than every vintage', async () => {
    const db = await loadEditions([...editions.slice(18), editions[0]]);
    // By lag: the old file's four estimates, and the three that had settled before it came.
    const cases = (await scores(db)).filter(({ place }) => place === 'P0').map((score) => score.cases);
    expect(cases).toEqual([1, 1, 2, 3]);
  });
});

it('learns from the editions of a weekly series that release 0.1 stored as daily', async () => {
  const editions = lateReports({ editions: 6, cadence: 'weekly' });
  const db = await loadEditions(editions.slice(0, 5), { cadence: 'daily' });
  new Sqlite(db).exec('UPDATE _edition SET analyses_version = 1').close();
  await loadEditions(editions.slice(5), { db });
  expect(await nowcastOf(db)).toEqual(await nowcastOf(await loadEditions(editions)));
});

it('carries a week that nobody reported forward, and learns nothing from it', async () => {
  const noisy = ({ truth, place, step, lag }) =>
    Math.round(truth * (lag === 0 ? 0.5 + 0.02 * ((step * 7 + place) % 5) : 1));
  const isChristmas = ({ step, lag }) => (step === 60 && lag < 2) || (step === 61 && lag === 0);
  const [usual, silent] = await Promise.all(
    [noisy, (cell) => (isChristmas(cell) ? 0 : noisy(cell))].map((report) =>
      loadEditions(lateReports({ editions: 38, cadence: 'weekly', report })),
    ),
  );
  const latest = (db, asOf) =>
    query('SELECT * FROM nowcast JOIN outlook o USING (place, date) WHERE lag = 0 ORDER BY place', { db, asOf });
  expect(await latest(silent, 31)).toMatchObject(
    [0, 1, 2].map((place) => ({ reported: 0, estimate: trueValue(place, 59), low: null, trend: 'unclear' })),
  );
  expect(await latest(silent, 32)).toMatchObject(
    [0, 1, 2].map((place) => ({ estimate: trueValue(place, 59), trend: 'zero' })),
  );
  for (const asOf of [33, 34, 38]) {
    const wanted = await latest(usual, asOf);
    for (const [at, row] of (await latest(silent, asOf)).entries()) {
      for (const name of ['low', 'estimate', 'high'])
        expect(row[name] / wanted[at][name], `${name} as of ${asOf}`).toBeCloseTo(1, 1);
    }
  }
});

it("keeps a band within (1 + estimate)^0.75 × (1 + the place's highest value)^0.25 above its estimate, through zeros, backlogs and outliers", () => {
  const steps = stepsOf({ cadence: 'weekly' });
  const mishap = fc.oneof({ arbitrary: fc.constant(1), weight: 6 }, fc.constantFrom(0, 0.001, 0.1, 30, 1000));
  const history = fc.array(fc.array(mishap, { minLength: 6, maxLength: 6 }), { minLength: 12, maxLength: 35 });
  let bands = 0;
  fc.assert(
    fc.property(history, fc.constantFrom(2, 50, 1e5), (factors, size) => {
      const vintages = factors.map((own, edition) => {
        const values = new Map([
          ['A', Float64Array.from(own, (factor, lag) => Math.round(size * factor * (lag === 0 ? 0.6 : 1)))],
        ]);
        return { edition, lastDay: 7 * edition, values, published: values };
      });
      const highest = Math.max(...vintages.flatMap(({ values }) => [...values.get('A')]));
      for (const { low, estimate, high } of estimateLatest(vintages, steps, false, (_, compute) => compute())) {
        if (low === null) continue;
        bands++;
        expect(low).toBeGreaterThanOrEqual(0);
        expect(high - estimate).toBeLessThanOrEqual((1 + estimate) ** 0.75 * (1 + highest) ** 0.25 + 0.5);
      }
    }),
    { seed: 25, numRuns: 200 },
  );
  expect(bands).toBeGreaterThan(500);
});

it('notes a series that settles only after 40 days, and recovers its true values with --horizon 42', async () => {
  const truthOf = (place, step) => 50 * trueValue(place, step);
  const report = ({ place, step, lag }) => (truthOf(place, step) * Math.min(50, 10 + lag)) / 50;
  const editions = lateReports({ editions: 45, cadence: 'daily', places: 2, report });
  const notes = [];
  const db = await loadEditions(editions, { onNotice: (text) => notes.push(text) });
  expect(notes).toEqual([expect.stringMatching(/^flu: values go on rising after 14 days.*--horizon/)]);

  await loadEditions(editions.slice(-1), { db, horizon: 42, onNotice: (text) => notes.push(text) });
  expect([notes.length, value(db, 'SELECT horizon FROM series')]).toEqual([1, 42]);
  const rows = await nowcastOf(db);
  expect(rows).toHaveLength(2 * 42);
  for (const { place, lag, estimate } of rows) expect(estimate / truthOf(Number(place[1]), 74 - lag)).toBeCloseTo(1, 2);
});
