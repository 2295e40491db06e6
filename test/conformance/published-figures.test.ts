// The figures that docs/results.md sets beside published ones.
import { beforeAll, describe, expect, it } from 'vitest';
import { clusterings } from '../../processor/statistics/clustering.js';
import { hasRealData, realData } from '../support/conformance.js';
import { column, load, value } from '../support/database.js';

describe.runIf(hasRealData)('published figures', () => {
  const db = {};
  beforeAll(async () => {
    const cases = {
      italy: 'italy-2021-04-30',
      vaccines: 'vaccines-2021-06-04',
      jhu: 'jhu-2020-05-23',
      ecdc: 'ecdc-2020-12-14',
    };
    for (const [name, path] of Object.entries(cases)) db[name] = await load(realData(path));
  });

  it.each([
    ['italy', "SELECT deaths FROM italy_monthly WHERE month = '2020-06'", [1352]],
    ['italy', "SELECT mean_recovered FROM italy_weekly WHERE week = '2020-03-02'", [77]],
    ['italy', "SELECT round(mean_tests, 3) FROM italy_weekly WHERE week = '2020-03-02'", [4115.714]],
    [
      'italy',
      "SELECT region || ' ' || CAST(forecast AS INTEGER) FROM women_forecast WHERE month = '2021-02' AND age = '20-29' ORDER BY rank",
      ['Toscana 444', 'Puglia 361', 'Veneto 333', 'Piemonte 283', 'Lombardia 271'],
    ],
    [
      'vaccines',
      "SELECT round(daily_mean, 2) FROM doses_per_centre WHERE month = '2021-01' AND region = 'Abruzzo'",
      [16.61],
    ],
    [
      'vaccines',
      "SELECT round(wssse, 2) FROM cluster_fit WHERE analysis = 'coverage' AND month = '2021-05' AND method = 'optimal' ORDER BY k",
      [51.76, 22.83, 12.72, 6.66],
    ],
  ])('%s: %s', (name, sql, figures) => expect(column(db[name], sql)).toEqual(figures));

  it("the optimal WSSSE of JHU's 49 steepest places, January to May 2020", () => {
    const optima = ['01', '02', '03', '04', '05'].map((month) => {
      const slopes = column(
        db.jhu,
        'SELECT slope FROM monthly_trend WHERE month = ? ORDER BY slope DESC LIMIT 49',
        `2020-${month}`,
      );
      return clusterings(slopes, [4])[0].wssse.toFixed(2);
    });
    expect(optima).toEqual(['46.97', '0.97', '16343.19', '2845.83', '3820.85']);
  });

  it("the days missing from ECDC's file", () => {
    const missing =
      'SELECT julianday(max(date)) - julianday(min(date)) + 1 - count(*) AS days FROM moving_average GROUP BY place';
    expect(value(db.ecdc, `SELECT sum(days) FROM (${missing})`)).toBe(476);
  });
});
