import { type Day, weekAround } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import type { Cadence } from '../../core/edition.js';
import { concatenated } from '../../core/typed-arrays.js';
import { type DaySorter, pickedRows, type SortedDay } from './day-sorter.js';

const FEWEST_WEEKLY_DATES = 3;
const WEEKLY_PERCENT = 90;

/** A day of the weekday that most of these have, and how many have it. A tie goes to the one that comes first. */
function usualWeekday(days: readonly Day[]): { readonly day: Day; readonly count: number } {
  const weekdays = [...groupBy(days, (day) => day - weekAround(day).firstDay).values()];
  const most = weekdays.reduce((one, other) => (other.length > one.length ? other : one));
  return { day: most[0], count: most.length };
}

export function cadenceOf(days: readonly Day[]): Cadence {
  const isWeekly = days.length >= FEWEST_WEEKLY_DATES && usualWeekday(days).count * 100 >= days.length * WEEKLY_PERCENT;
  return isWeekly ? 'weekly' : 'daily';
}

/** The dates of an edition. In a weekly one, a row on another weekday moves to the nearest date on the usual one. */
export class Timeline {
  /** The days from one date to the next. */
  readonly step: number;
  readonly days: readonly Day[];
  /** How many of the dates in the files were moved. */
  readonly moved: number = 0;

  constructor(
    readonly daysInFiles: readonly Day[],
    readonly cadence: Cadence,
    /** Of the dates that move to one week, a place keeps only its latest: running totals add up within a date only. */
    readonly keepsLatestDate: boolean,
  ) {
    this.step = cadence === 'weekly' ? 7 : 1;
    this.days = daysInFiles;
    if (cadence === 'daily') return;
    const usual = usualWeekday(daysInFiles);
    this.days = [...new Set(daysInFiles.map((day) => usual.day + 7 * Math.round((day - usual.day) / 7)))];
    this.moved = daysInFiles.length - usual.count;
  }

  /** From the first date to the last, whether or not it has rows. */
  everyDay(): Day[] {
    const { days, step } = this;
    return Array.from({ length: (days[days.length - 1] - days[0]) / step + 1 }, (_, index) => days[0] + index * step);
  }

  /** The rows that belong to one of the dates, in the order in which they were read. */
  read(sorter: DaySorter, day: Day): SortedDay {
    if (this.cadence === 'daily') return sorter.read(day);
    const parts = [-3, -2, -1, 0, 1, 2, 3]
      .filter((offset) => sorter.has(day + offset))
      .map((offset) => sorter.read(day + offset));
    if (parts.length < 2) return parts[0] ?? sorter.read(day);
    const lines = concatenated(parts.map((part) => part.lines));
    const week = {
      keys: concatenated(parts.map((part) => part.keys)),
      lines,
      measures: parts[0].measures.map((_, index) => concatenated(parts.map((part) => part.measures[index]))),
    };
    const rows = Int32Array.from(this.keepsLatestDate ? rowsOfLatestDates(parts) : lines.keys());
    return pickedRows(
      week,
      rows.sort((left, right) => lines[left] - lines[right] || left - right),
    );
  }
}

/** The rows that are of their key's last date, counted on through all the dates, which must be in order. */
function rowsOfLatestDates(dates: readonly SortedDay[]): number[] {
  const rows = dates.flatMap(({ keys }, date) => Array.from(keys, (key) => ({ key, date })));
  const latest = new Map(rows.map(({ key, date }) => [key, date]));
  return rows.flatMap(({ key, date }, row) => (latest.get(key) === date ? row : []));
}
