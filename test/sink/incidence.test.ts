import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { succeed } from '../support/cli.js';
import { differences } from '../support/compare-rows.js';
import { load, select } from '../support/database.js';
import { OWN, ownCsv, write } from '../support/files.js';

const FIRST = dayOf('2024-02-21');
const HEADER = ['day', 'county', 'cases', 'people'];

/** By the definition, from rows of `[day, place, value, population]`. */
function incidenceOf(rows, { step, level }) {
  return rows.flatMap(([day, place, , population]) => {
    const weekTo = (end) => {
      const values = rows.filter((row) => row[1] === place && row[0] <= end && row[0] > end - 7).map((row) => row[2]);
      const sum = values.reduce((total, value) => total + value, 0);
      return level ? sum / values.length : sum;
    };
    const [now, before] = [weekTo(day), weekTo(day - 7)];
    if (step === 1 && day < FIRST + 6) return [];
    const hasGrowth = before > 0 && (step === 7 || day >= FIRST + 13);
    const per_100k = level || !population ? null : (1e5 * now) / population;
    return [
      { place, date: dateOf(day), week_value: now, per_100k, growth_pct: hasGrowth ? 100 * (now / before - 1) : null },
    ];
  });
}

it.each([
  ['a daily count', { step: 1 }],
  ['a weekly count', { step: 7 }],
  ['a daily level', { step: 1, level: true }],
  ['a weekly level', { step: 7, level: true }],
])('incidence of %s follows its definition, through gaps, zeros and a late start', async (_, kind) => {
  const rows = Array.from({ length: 45 }, (_, at) => {
    const day = FIRST + at * kind.step;
    return [
      [day, 'Steady', at < 20 ? (at * 37) % 11 : 0, 2500],
      ...(at > 9 && at % 5 !== 0 && (at < 20 || at > 29) ? [[day, 'Patchy', at / 4, '']] : []),
    ];
  }).flat();
  const file = write(
    'flu.csv',
    ownCsv(
      rows.map(([day, ...rest]) => [dateOf(day), ...rest]),
      HEADER,
    ),
  );
  const db = await load(file, { ...OWN, population: 'people', level: kind.level });
  expect(differences(select(db, 'SELECT * FROM incidence'), incidenceOf(rows, kind))).toEqual([]);
});

it('describes a series and its places, in the tables and in `status`', async () => {
  const rows = ['2024-01-06', '2024-01-13', '2024-01-20'].flatMap((day) => [
    [day, 'All', 3, 900],
    [day, 'Kent', 3, ''],
  ]);
  const description = { title: 'Influenza in Kent', unit: 'admissions', credit: 'The county' };
  const db = await load(write('flu.csv', ownCsv(rows, HEADER)), {
    ...OWN,
    ...description,
    population: 'people',
    totalPlace: 'All',
  });
  expect(select(db, 'SELECT * FROM series')).toEqual([
    { source: 'flu', ...description, cadence: 'weekly', is_level: 0, horizon: 4 },
  ]);
  expect(select(db, 'SELECT * FROM place ORDER BY place').map(Object.values)).toEqual([
    ['flu', 'All', null, 900, 1],
    ['flu', 'Kent', null, null, 0],
  ]);
  expect((await succeed(['status', '--db', db])).stdout).toContain(
    'flu: Influenza in Kent (admissions, weekly). Data: The county',
  );
});
