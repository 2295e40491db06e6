import { from, lastValueFrom, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { dayOf, sevenDayWindow } from '../../library/index.js';

import { sevenDayWindowOf } from '../../processor/windows/seven-day-window.js';

const NONE = Number.NaN;

/** Each step is a date, a value, and the average and increase that should follow. */
async function stepsThrough(window, steps) {
  const days = steps.map(([date, value]) => ({
    day: dayOf(date),
    places: Int32Array.of(5),
    values: Float64Array.of(value),
  }));
  const emitted = await lastValueFrom(from(days).pipe(window, toArray()));
  return emitted.map(({ averages, increases }, index) => [...steps[index].slice(0, 2), averages[0], increases[0]]);
}

it.each([
  [
    'the first week divides by the days so far',
    [
      ['2020-03-01', 10, 10, NONE],
      ['2020-03-02', 20, 15, 50],
      ['2020-03-03', 0, 10, -100 / 3],
    ],
  ],
  [
    'a missing day counts 0, and the increase is on the calendar day before',
    [
      ['2020-03-01', 12, 12, NONE],
      ['2020-03-04', 12, 6, 50],
    ],
  ],
  [
    'the eighth day drops the first, across a leap day',
    [
      ['2020-02-23', 70, 70, NONE],
      ['2020-02-29', 70, 20, (100 * 350) / 490],
      ['2020-03-01', 0, 10, -50],
    ],
  ],
  [
    "a long gap over the year's end empties the window",
    [
      ['2020-12-20', 70, 70, NONE],
      ['2021-01-05', 14, 2, NONE],
    ],
  ],
  [
    'an average that is not positive gives no increase',
    [
      ['2020-03-01', -4, -4, NONE],
      ['2020-03-02', 4, 0, NONE],
      ['2020-03-03', 9, 3, NONE],
    ],
  ],
  [
    'decimals leave no residue once they have left the window',
    [
      ['2020-03-01', 0.1, 0.1, NONE],
      ['2020-03-09', 0, 0, NONE],
      ['2020-03-10', 0, 0, NONE],
    ],
  ],
])('%s', async (_, steps) => {
  expect(await stepsThrough(sevenDayWindow(), steps)).toEqual(steps);
});

it.each([
  [
    'a weekly count is a seventh from its first row on, and rises over the week before',
    { cadence: 'weekly' },
    [
      ['2020-03-01', 70, 10, NONE],
      ['2020-03-08', 105, 15, 50],
      ['2020-03-22', 7, 1, NONE],
    ],
  ],
  [
    'a daily level is the mean of what was reported',
    { isLevel: true },
    [
      ['2020-03-01', 10, 10, NONE],
      ['2020-03-04', 20, 15, 50],
      ['2020-03-08', 40, 30, 100],
      ['2020-04-09', 0.5, 0.5, NONE],
    ],
  ],
  [
    'a weekly level is itself',
    { cadence: 'weekly', isLevel: true },
    [
      ['2020-03-01', 12.3, 12.3, NONE],
      ['2020-03-08', 24.6, 24.6, 100],
    ],
  ],
])('%s', async (_, series, steps) => {
  expect(await stepsThrough(sevenDayWindowOf(series), steps)).toEqual(steps);
});
