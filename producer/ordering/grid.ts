import { type Day, endOfWeek, weekAround } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import type { Cadence } from '../../core/edition.js';
import { addsRows, type FileSettings } from '../options/reading-options.js';
import type { EditionRows } from './edition-rows.js';

const FEWEST_WEEKLY_DATES = 3;
const FEWEST_WEEKLY_GAPS = 2;
const WEEKLY_PERCENT = 90;

/** The dates that a source can have. */
export interface Grid {
  readonly cadence: Cadence;
  /** In a weekly source, any one of them. */
  readonly anchor: Day;
  /** Each is the last day of a calendar week, and takes that week's days. Otherwise a day moves to the nearest. */
  readonly gathersDays: boolean;
}

export const DAILY: Grid = { cadence: 'daily', anchor: 0, gathersDays: false };

export function onGrid(day: Day, { cadence, anchor, gathersDays }: Grid): Day {
  return cadence === 'daily' ? day : anchor + 7 * (gathersDays ? Math.ceil : Math.round)((day - anchor) / 7);
}

/** What it takes to tell a daily input from a weekly one. */
export interface Rhythm {
  /** In order. */
  readonly days: readonly Day[];
  /** Some were spelled as weeks. */
  readonly hasWeeks: boolean;
  /** The places that have a row on a day, as numbers from 0. */
  placesOn(day: Day): Iterable<number>;
  /** No fewer than there are pairs of a place and a day. */
  readonly rows: number;
}

export function rhythmOf({ sorter, hasWeeks, added }: EditionRows): Rhythm {
  return { days: sorter.days(), hasWeeks, placesOn: (day) => sorter.read(day).keys, rows: added };
}

/** The grid of a user's source. */
export function gridOf(rhythm: Rhythm, options: FileSettings): Grid {
  const { cadence, calendar = 'iso', reportDate } = options;
  if (cadence === 'daily') return DAILY;
  const usual = usualWeekday(rhythm.days);
  const isOnOneWeekday = usual.length * 100 >= rhythm.days.length * WEEKLY_PERCENT;
  const hasEnoughDates = cadence === 'weekly' || rhythm.days.length >= FEWEST_WEEKLY_DATES;
  const isWeekly = rhythm.hasWeeks || (isOnOneWeekday && hasEnoughDates) || hasWeeklyGaps(rhythm);
  if (!isWeekly && !cadence) return DAILY;
  const gathersDays = reportDate !== undefined || (!isWeekly && addsRows(options));
  return { cadence: 'weekly', anchor: gathersDays ? endOfWeek(2000, 1, calendar) : usual[0], gathersDays };
}

/** The days of the weekday that most of these have. A tie goes to the one that comes first. */
function usualWeekday(days: readonly Day[]): Day[] {
  const weekdays = [...groupBy(days, (day) => day - weekAround(day).firstDay).values()];
  return weekdays.reduce((one, other) => (other.length > one.length ? other : one), []);
}

/** Whether the places report once a week, though not all on one weekday. */
function hasWeeklyGaps({ days, placesOn, rows }: Rhythm): boolean {
  const lastDays: Day[] = [];
  let [whole, others] = [0, 0];
  for (const day of days) {
    for (const place of placesOn(day)) {
      const gap = day - (lastDays[place] ?? day);
      lastDays[place] = day;
      if (gap % 7 !== 0) others++;
      else if (gap > 0) whole++;
    }
    // Too many gaps are no whole weeks already, so the rest of a daily file need not be read.
    if (others * 100 > rows * (100 - WEEKLY_PERCENT)) return false;
  }
  return whole + others >= FEWEST_WEEKLY_GAPS && whole * 100 >= (whole + others) * WEEKLY_PERCENT;
}
