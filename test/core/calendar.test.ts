import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dateOf, dayOf, endOfWeek, monthAround, parseTimestamp, weekAround } from '../../core/calendar.js';

it('agrees with Date on any day of the years 1 to 9999', () => {
  fc.assert(
    fc.property(fc.integer({ min: dayOf('0001-01-08'), max: dayOf('9999-11-30') }), (day) => {
      expect(dayOf(dateOf(day))).toBe(day);
      const [week, month] = [weekAround(day), monthAround(day)];
      expect(new Date(dateOf(week.firstDay)).getUTCDay()).toBe(1);
      expect(day - week.firstDay).toBeLessThan(7);
      expect(dateOf(month.firstDay)).toBe(`${dateOf(day).slice(0, 8)}01`);
      expect([dateOf(month.lastDay).slice(0, 7), dateOf(month.lastDay + 1).slice(8)]).toEqual([
        dateOf(day).slice(0, 7),
        '01',
      ]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it.each(['2021-02-29', '1900-02-29', '2020-13-01', '2020-04-31', '2020-4-1', ''])('has no day for "%s"', (date) => {
  expect(dayOf(date)).toBeNaN();
});

it.each([
  ['2021-05-30', '2021-05-30T23:59:59Z'],
  ['2021-05-30 04:07', '2021-05-30T04:07:00Z'],
  ['2021-05-30T0407Z', '2021-05-30T04:07:00Z'],
  ['2021-05-30T01:00:00.5+02:00', '2021-05-29T23:00:00Z'],
  ['2021-02-30', undefined],
  ['yesterday', undefined],
])('reads the time %s as %s', (text, time) => {
  expect(parseTimestamp(text, '23:59:59')).toBe(time);
});

it.each([
  ['iso', 2020, '2020-01-05', '2021-01-03'],
  ['iso', 2025, '2025-01-05', undefined],
  ['iso', 2026, '2026-01-04', '2027-01-03'],
  ['mmwr', 2025, '2025-01-04', '2026-01-03'],
  ['mmwr', 2026, '2026-01-10', undefined],
])('ends the first %s week of %i on %s, and week 53 on %s', (calendar, year, first, last) => {
  expect([1, 53].map((week) => endOfWeek(year, week, calendar))).toEqual([first, last ?? ''].map(dayOf));
});
