import { from, lastValueFrom, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { dayOf, sevenDayWindow } from '../../library/index.js';

const NONE = Number.NaN;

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
  const days = steps.map(([date, value]) => ({
    day: dayOf(date),
    places: Int32Array.of(5),
    values: Float64Array.of(value),
  }));
  const emitted = await lastValueFrom(from(days).pipe(sevenDayWindow(), toArray()));
  expect(
    emitted.map(({ averages, increases }, index) => [...steps[index].slice(0, 2), averages[0], increases[0]]),
  ).toEqual(steps);
});
