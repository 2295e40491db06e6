import { from, lastValueFrom, Subject, take, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { dateOf, dayOf, monthlyWindow, weeklyWindow } from '../../library/index.js';

const countDays = { start: () => ({ days: 0 }), add: (state) => state.days++ };
const label = ({ firstDay, closed, state }) => `${dateOf(firstDay)} ${closed ? 'closed' : 'open'} ${state.days}`;

/** Each step is a date, or `end`, and then what that makes the operator emit. */
function play(window, steps) {
  const days = new Subject();
  let emitted = [];
  days.pipe(window(countDays)).subscribe((one) => emitted.push(label(one)));
  return steps.map(([date]) => {
    emitted = [];
    if (date === 'end') days.complete();
    else days.next({ day: dayOf(date) });
    return [date, ...emitted];
  });
}

describe('weeklyWindow', () => {
  it.each([
    ['a first partial week closes on its Sunday', [['2020-03-07'], ['2020-03-08', '2020-03-02 closed 2'], ['end']]],
    ['the last week is flushed open', [['2020-03-09'], ['2020-03-10'], ['end', '2020-03-09 open 2']]],
    [
      'a later day closes a week that lacks its Sunday, and empty weeks are skipped',
      [['2020-03-03'], ['2020-03-25', '2020-03-02 closed 1'], ['end', '2020-03-23 open 1']],
    ],
    [
      'one day can close two weeks',
      [['2020-03-03'], ['2020-03-15', '2020-03-02 closed 1', '2020-03-09 closed 1'], ['end']],
    ],
    ["a week spans the year's end", [['2020-12-31'], ['2021-01-01'], ['2021-01-03', '2020-12-28 closed 3']]],
    ['weeks before 1970 start on Monday too', [['1969-12-28', '1969-12-22 closed 1']]],
    ['no days give no windows', [['end']]],
  ])('%s', (_, steps) => expect(play(weeklyWindow, steps)).toEqual(steps));
});

describe('monthlyWindow', () => {
  it.each([
    ['February waits for a leap day', [['2020-02-28'], ['2020-02-29', '2020-02-01 closed 2']]],
    ['February of another year does not', [['2021-02-28', '2021-02-01 closed 1']]],
    [
      "December closes at the year's end",
      [['2020-12-31', '2020-12-01 closed 1'], ['2021-01-01'], ['end', '2021-01-01 open 1']],
    ],
    ['a gap of millennia is one step', [['1021-05-05'], ['9021-05-05', '1021-05-01 closed 1']]],
  ])('%s', (_, steps) => expect(play(monthlyWindow, steps)).toEqual(steps));
});

it('passes an error on without flushing the open window', () => {
  const days = new Subject();
  const seen = [];
  days.pipe(weeklyWindow(countDays)).subscribe({ next: (one) => seen.push(one), error: (error) => seen.push(error) });
  days.next({ day: 0 });
  days.error('broken');
  expect(seen).toEqual(['broken']);
});

it('lets go of its source when unsubscribed', () => {
  const days = new Subject();
  days.pipe(weeklyWindow(countDays), take(1)).subscribe();
  days.next({ day: dayOf('2020-03-08') });
  expect(days.observed).toBe(false);
});

it('keeps separate state for each subscriber', async () => {
  const weeks = from([{ day: 0 }, { day: 1 }]).pipe(weeklyWindow(countDays), toArray());
  await lastValueFrom(weeks);
  expect((await lastValueFrom(weeks)).map(label)).toEqual(['1969-12-29 open 2']);
});

it('errors on a day that comes late', async () => {
  await expect(lastValueFrom(from([{ day: 9 }, { day: 2 }]).pipe(weeklyWindow(countDays)))).rejects.toThrow(
    'days must ascend',
  );
});
