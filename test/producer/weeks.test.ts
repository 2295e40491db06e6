import { expect, it } from 'vitest';
import { dateOf, dayOf } from '../../core/calendar.js';
import { OWN } from '../support/files.js';
import { lines, read, refusalOf } from '../support/reading.js';

const WEEKS = { source: 'flu', value: 'cases' };
const onDays = (offsets) =>
  lines(
    'day,county,cases',
    offsets.map((offset, index) => `${dateOf(dayOf('2021-01-06') + offset)},A,${index % 3}`),
  );
const weekly = (count) => Array.from({ length: count }, (_, week) => 7 * week);

it.each([
  ['2026-W14', { date: 'week' }, '2026-04-05'],
  ['2026W14', { date: 'week', calendar: 'mmwr' }, '2026-04-11'],
  ['2026-14', { week: 'week' }, '2026-04-05'],
  ['202601', { week: 'week' }, '2026-01-04'],
  ['53', { week: 'week', year: 'year', calendar: 'mmwr' }, '2026-01-03'],
  ['W1', { week: 'week', year: 'year' }, '2025-01-05'],
])('reads %s with %j as the week that ends on %s', async (cell, options, date) => {
  const { rows, header } = await read(lines('year,week,cases', `2025,${cell},7`), { ...WEEKS, ...options });
  expect([rows, header.cadence]).toEqual([[['flu', date, 7]], 'weekly']);
});

it.each([
  ['2025-W53', { date: 'week' }, /line 2: 2025 has no week 53 in the ISO calendar, but .* --calendar mmwr/],
  ['2024-53', { week: 'week', calendar: 'mmwr' }, /no week 53 in the MMWR calendar, nor with --calendar iso/],
  ['2025-14', { date: 'week' }, /not a date.*--week/],
  ['14', { week: 'week' }, /has no year.*--year/],
  ['2025-54', { week: 'week' }, /not a week/],
])('refuses %s with %j', async (cell, options, reason) => {
  expect(await refusalOf(lines('week,cases', `${cell},7`), { ...WEEKS, ...options })).toMatch(reason);
});

it.each([
  ['two dates', weekly(2), {}, 'daily'],
  ['three dates', weekly(3), {}, 'weekly'],
  ['9 of 10 dates on one weekday', [...weekly(9), 62], {}, 'weekly'],
  ['8 of 9 dates on one weekday', [...weekly(8), 55], {}, 'daily'],
  ['weeks said to be days', weekly(3), { cadence: 'daily' }, 'daily'],
  ['two dates said to be weeks', weekly(2), { cadence: 'weekly' }, 'weekly'],
])('finds the cadence of %s', async (_, offsets, options, cadence) => {
  const { header, notes } = await read(onDays(offsets), { ...OWN, ...options });
  expect([header.cadence, notes.length]).toEqual([cadence, cadence === 'weekly' ? 1 : 0]);
});

it('moves other dates to the nearest usual weekday, where the last line still wins', async () => {
  const { rows, issues } = await read(onDays([-4, ...weekly(27), 3, 181]), OWN);
  expect([rows[0], rows[1], rows.at(-1)].map(String)).toEqual(['A,2020-12-30,0', 'A,2021-01-06,1', 'A,2021-07-07,2']);
  expect(issues).toMatchObject([
    { kind: 'duplicate', line: 30 },
    { kind: 'conflict', line: 31 },
  ]);
});

it('notes missing weeks only, or fills them with zeros', async () => {
  const file = onDays([0, 7, 28]);
  expect((await read(file, OWN)).issues).toMatchObject([
    { kind: 'missing_days', date: '2021-01-20', detail: 'no row for 2 weeks, up to 2021-01-27' },
  ]);
  expect(await read(file, { ...OWN, fillZeros: true })).toMatchObject({ values: [0, 1, 0, 0, 2], issues: [] });
});

it('takes a last line for a footnote if it has no year, whatever stands under the weeks', async () => {
  const options = { ...WEEKS, week: 'week', year: 'year', strict: true };
  const ending = (last) => lines('year,week,cases', '2025,1,7', '2025,2,7', last);
  expect((await read(ending('Total,3,14'), options)).values).toEqual([7, 7]);
  expect(await refusalOf(ending('2025,54,7'), options)).toMatch(/line 4: "54" is not a week/);
});
