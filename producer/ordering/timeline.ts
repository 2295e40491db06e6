import type { Day } from '../../core/calendar.js';
import { concatenated } from '../../core/typed-arrays.js';
import { type DaySorter, pickedRows, type SortedDay } from './day-sorter.js';
import { type Grid, onGrid } from './grid.js';

/** The dates of an edition, and which of the days in its files belong to each. */
export class Timeline {
  /** The days from one date to the next. */
  readonly step: number;
  readonly days: readonly Day[];
  /** How many of the dates in the files were moved. */
  readonly moved: number;
  /** The weeks at either end that are left out, since the files have only some of their days. */
  readonly partialWeeks: readonly Day[];

  constructor(
    readonly daysInFiles: readonly Day[],
    readonly grid: Grid,
    /** Of the dates that move to one week, a place keeps only its latest: running totals add up within a date only. */
    readonly keepsLatestDate: boolean,
    /** A date up to which the source is known to have been reported, with rows or without. */
    private readonly reportedThrough = Number.NEGATIVE_INFINITY,
  ) {
    this.step = grid.cadence === 'weekly' ? 7 : 1;
    const days = [...new Set(daysInFiles.map((day) => onGrid(day, grid)))];
    const isPartial = (end: Day): boolean => end - 6 < daysInFiles[0] || end > daysInFiles[daysInFiles.length - 1];
    this.partialWeeks = grid.gathersDays ? days.filter(isPartial) : [];
    this.days = days.filter((day) => !this.partialWeeks.includes(day));
    this.moved = daysInFiles.filter((day) => onGrid(day, grid) !== day).length;
  }

  /** From the first date to the last, whether or not it has rows. */
  everyDay(): Day[] {
    const { days, step } = this;
    const last = Math.max(days[days.length - 1], this.reportedThrough);
    return Array.from({ length: Math.floor((last - days[0]) / step) + 1 }, (_, index) => days[0] + index * step);
  }

  /** The rows that belong to one of the dates, in the order in which they were read. */
  read(sorter: DaySorter, day: Day): SortedDay {
    if (this.step === 1) return sorter.read(day);
    const parts = (this.grid.gathersDays ? [-6, -5, -4, -3, -2, -1, 0] : [-3, -2, -1, 0, 1, 2, 3])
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
