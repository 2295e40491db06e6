import { type Day, dateOf, dayFromParts, endOfWeek, MS_PER_DAY, type WeekCalendar } from '../../core/calendar.js';
import { shortened, typedFlag } from '../../core/wording.js';
import { tidied } from '../decode-text.js';
import type { DecimalMark } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import type { Cells } from '../scanning/cells.js';
import { readDate } from '../scanning/dates.js';
import { marksMissing, readNumber } from '../scanning/numbers.js';
import { readWeek } from '../scanning/weeks.js';
import type { RecognisedFile } from './recognise.js';
import type { RowCollector } from './row-collector.js';
import type { RowFault } from './row-fault.js';
import type { ReadingContext } from './row-reader.js';
import { DATE_FORMATS, type Spelling } from './spelling.js';

const FIRST_COVID_DAY = dayFromParts(2019, 12, 1);

/** Reads the dates and numbers of one file. */
export class CellReader {
  private mark: DecimalMark | 'thousands' | undefined;
  private readonly isOwn: boolean;
  private readonly firstDay: Day;
  private readonly lastDay: Day;
  private readonly calendar: WeekCalendar;
  private readonly missingTexts: readonly string[];
  /** So that `-99` also covers `-99.0`. */
  private readonly missingNumbers: readonly number[] | undefined;

  private readonly file: RecognisedFile;
  private readonly rows: RowCollector;
  private readonly spelling: Spelling;

  constructor({ file, options, rows, spelling }: ReadingContext) {
    this.file = file;
    this.rows = rows;
    this.spelling = spelling;
    this.isOwn = file.layout.isOwn === true;
    this.firstDay = this.isOwn ? Number.NEGATIVE_INFINITY : FIRST_COVID_DAY;
    this.lastDay = Math.floor(Date.now() / MS_PER_DAY) + (this.isOwn ? 366 : 1);
    this.calendar = options.calendar ?? 'iso';
    this.missingTexts = (options.missing ?? []).map((text) => tidied(text).toLowerCase());
    this.missingNumbers = options.missing?.map((text) => Number(text.trim() || Number.NaN));
  }

  /** NaN if the text is no date. */
  day(text: string, line: number): Day {
    const { year, week = 0, isUnmistakable } = (this.isOwn && readWeek(text)) || {};
    if (year && isUnmistakable) return this.endOfWeek(year, week, line);
    const day = this.date(text);
    if (year && Number.isNaN(day)) this.rows.noteWeekOrMonth(text, year, week);
    return day;
  }

  /** As `day`, but it takes no weeks. */
  date(text: string): Day {
    const reading = readDate(text);
    return typeof reading === 'number' ? reading : reading[this.spelling.dateOrder(this.file.input.location)];
  }

  endOfWeek(year: number, week: number, line: number): Day {
    this.rows.hasWeeks = true;
    const day = endOfWeek(year, week, this.calendar);
    if (week < 53 || !Number.isNaN(day)) return day;
    const other = this.calendar === 'iso' ? 'mmwr' : 'iso';
    const way = Number.isNaN(endOfWeek(year, week, other))
      ? `nor with --calendar ${other}. Mend such rows, or leave them out with --where`
      : `but it has with --calendar ${other}. Add that if the file counts its weeks so`;
    const cause = `${year} has no week 53 in the ${this.calendar.toUpperCase()} calendar, ${way}`;
    const remedy = Number.isNaN(endOfWeek(year, week, other))
      ? undefined
      : { options: { calendar: other }, advice: `, ${way}` };
    throw new Refusal(`${this.file.input.location}, line ${line}`, cause, remedy);
  }

  isPlausible(day: Day): boolean {
    return day >= this.firstDay && day <= this.lastDay && day <= this.rows.latest.day;
  }

  dateFault(day: Day, text: string): RowFault {
    const remedy = this.remedyFor(text);
    if (day < this.firstDay) return { cause: `${dateOf(day)} is before ${dateOf(this.firstDay)}`, remedy };
    if (day > this.lastDay)
      return { cause: `${dateOf(day)} is ${this.isOwn ? 'over a year ' : ''}in the future`, remedy };
    if (day > this.rows.latest.day) return { cause: `${dateOf(day)} ${this.rows.latest.fault}` };
    return { cause: `"${text}" is not a date`, remedy };
  }

  /** NaN if the cell is missing or no number. */
  value(cells: Cells, column: number): number {
    const number = this.number(cells, column);
    if (this.missingNumbers && this.isNamedMissing(cells, column, number)) return Number.NaN;
    if (number < 0) this.rows.noteNegative(number);
    return number;
  }

  /** Whether a cell that gave no value says so itself. */
  isMissing(cells: Cells, column: number): boolean {
    return marksMissing(cells.text(column)) || this.isNamedMissing(cells, column, this.number(cells, column));
  }

  valueFault(cells: Cells, column: number): RowFault {
    const text = cells.text(column);
    return {
      cause: `${this.file.header.names[column]}: "${text}" is not a ${this.isOwn ? '' : 'whole '}number`,
      remedy: /\d ?%$/.test(text)
        ? 'save the column without its percent signs, and add --level'
        : `${typedFlag('--missing', shortened(text, 60))} takes that for a missing value`,
      mend: /\d/.test(text) ? undefined : { missing: [text] },
    };
  }

  /** NaN if the cell is empty or no number. */
  number(cells: Cells, column: number): number {
    const plain = cells.plainInteger(column);
    if (!Number.isNaN(plain) || cells.starts[column] === cells.ends[column]) return plain;
    const reading = readNumber(cells.text(column), !this.isOwn);
    if (Object.is(reading['.'], reading[','])) return reading['.'];
    this.mark ??= this.spelling.decimalMark(this.file.input.location);
    if (this.mark !== 'thousands') return reading[this.mark];
    return Number.isNaN(reading['.']) || Math.abs(reading[',']) > Math.abs(reading['.']) ? reading[','] : reading['.'];
  }

  private remedyFor(date: string): string | undefined {
    if (this.isOwn && readWeek(date))
      return 'a column of weeks is named with --week, and --year; months cannot be read';
    const reading = readDate(date);
    const mayBeYearFirst = typeof reading !== 'number' && this.isPlausible(reading.ymd);
    return mayBeYearFirst ? `--date-format ${DATE_FORMATS.ymd} reads the year first` : undefined;
  }

  private isNamedMissing(cells: Cells, column: number, number: number): boolean {
    if (this.missingNumbers?.some((mark) => mark === number)) return true;
    return Number.isNaN(cells.plainInteger(column)) && this.missingTexts.includes(cells.text(column).toLowerCase());
  }
}
