import { type Day, dateOf, dayFromParts, endOfWeek, MS_PER_DAY, type WeekCalendar } from '../../core/calendar.js';
import { shortened, typedFlag } from '../../core/wording.js';
import type { DateOrder } from '../options/date-order.js';
import type { DecimalMark } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import type { Cells } from '../scanning/cells.js';
import { decideDateOrder, decideDecimalMark, type Verdict } from '../scanning/conventions.js';
import { readDate } from '../scanning/dates.js';
import { tidied } from '../scanning/decode-text.js';
import { marksMissing, readNumber } from '../scanning/numbers.js';
import { readWeek } from '../scanning/weeks.js';
import type { RecognisedFile } from './recognise.js';
import type { RowCollector } from './row-collector.js';
import type { RowFault } from './row-fault.js';
import type { ReadingContext } from './row-reader.js';
import { cellsInColumns } from './survey-file.js';

const FIRST_COVID_DAY = dayFromParts(2019, 12, 1);
const FORMATS: Readonly<Record<DateOrder, string>> = { dmy: 'DD/MM/YYYY', mdy: 'MM/DD/YYYY', ymd: 'YY/MM/DD' };

/** Where a file's dates and values are. Its dates are in one column, or else they are these headers. */
export interface Sources {
  readonly dates: number | readonly string[];
  readonly values: readonly number[];
}

/**
 * Reads the dates and numbers of one file. Day-first or month-first, and the decimal mark, are decided once,
 * by a survey of the whole file, when the first cell that depends on them comes up. A tidy file needs no survey.
 */
export class CellReader {
  private order: DateOrder | undefined;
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
  private readonly leastWidth: number;

  constructor(
    { file, options, rows, ledger }: ReadingContext,
    private readonly sources: Sources,
  ) {
    this.file = file;
    this.rows = rows;
    this.leastWidth = ledger.shape.leastWidth;
    this.order = options.dateFormat;
    this.mark = options.decimal;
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
    const reading = readDate(text);
    if (typeof reading === 'number') return reading;
    this.order ??= this.decideOrder();
    return reading[this.order];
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
    throw new Refusal(`${this.file.input.location}, line ${line}`, cause);
  }

  isPlausible(day: Day): boolean {
    return day >= this.firstDay && day <= this.lastDay;
  }

  dateFault(day: Day, text: string): RowFault {
    const remedy = this.remedyFor(text);
    if (day < this.firstDay) return { cause: `${dateOf(day)} is before ${dateOf(this.firstDay)}`, remedy };
    if (day > this.lastDay)
      return { cause: `${dateOf(day)} is ${this.isOwn ? 'over a year ' : ''}in the future`, remedy };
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
      remedy: `${typedFlag('--missing', shortened(text, 60))} takes that for a missing value`,
    };
  }

  /** NaN if the cell is empty or no number. */
  number(cells: Cells, column: number): number {
    const plain = cells.plainInteger(column);
    if (!Number.isNaN(plain) || cells.starts[column] === cells.ends[column]) return plain;
    const reading = readNumber(cells.text(column), !this.isOwn);
    if (Object.is(reading['.'], reading[','])) return reading['.'];
    this.mark ??= this.decideMark();
    if (this.mark !== 'thousands') return reading[this.mark];
    return Number.isNaN(reading['.']) || Math.abs(reading[',']) > Math.abs(reading['.']) ? reading[','] : reading['.'];
  }

  private remedyFor(date: string): string | undefined {
    if (this.isOwn && readWeek(date)) return 'a column of weeks is named with --week, and --year';
    const reading = readDate(date);
    const mayBeYearFirst = typeof reading !== 'number' && this.isPlausible(reading.ymd);
    return mayBeYearFirst ? `--date-format ${FORMATS.ymd} reads the year first` : undefined;
  }

  private isNamedMissing(cells: Cells, column: number, number: number): boolean {
    if (this.missingNumbers?.some((mark) => mark === number)) return true;
    return Number.isNaN(cells.plainInteger(column)) && this.missingTexts.includes(cells.text(column).toLowerCase());
  }

  private decideOrder(): DateOrder {
    const { dates } = this.sources;
    const cells = typeof dates === 'number' ? cellsInColumns(this.file, [dates], false, this.leastWidth) : dates;
    const verdict = decideDateOrder(cells, this.file.layout.dateOrder);
    if (verdict.kind === 'decided')
      return this.adopt(verdict, `dates are read as ${FORMATS[verdict.choice]}`, '--date-format');
    const flags = verdict.choices.map((order) => `--date-format ${FORMATS[order]}`).join(' or ');
    throw new Refusal(
      this.file.input.location,
      `dates such as "${verdict.example}" can be read in more than one order, and none in the file tells which. Add ${flags}`,
    );
  }

  private decideMark(): DecimalMark | 'thousands' {
    const cells = cellsInColumns(this.file, this.sources.values, true, this.leastWidth);
    const verdict = decideDecimalMark(cells, !this.isOwn);
    if (verdict.kind === 'doubtful') {
      // Nobody writes a count with three decimals.
      if (!this.isOwn) return 'thousands';
      const inAllColumns = decideDecimalMark(
        cellsInColumns(this.file, [...this.file.header.names.keys()], true),
        false,
      );
      if (inAllColumns.kind === 'decided') {
        const { choice } = inAllColumns;
        const text =
          `${this.file.input.location}: "${verdict.example}" is read with "${choice}" as the decimal mark, as in other ` +
          `columns; if it separates thousands, add --decimal ${choice === '.' ? ',' : '.'}`;
        this.rows.notes.push({ kind: '--decimal', text });
        return choice;
      }
    }
    if (verdict.kind === 'decided')
      return this.adopt(verdict, `"${verdict.choice}" is read as the decimal mark`, '--decimal');
    throw new Refusal(
      this.file.input.location,
      `the mark in numbers such as "${verdict.example}" could separate decimals or thousands, and the file does not ` +
        'tell which. Name the decimal mark with --decimal . or --decimal ,',
    );
  }

  private adopt<Choice>(verdict: Extract<Verdict<Choice>, { kind: 'decided' }>, what: string, flag: string): Choice {
    if (verdict.onlyBecauseOf !== undefined) {
      const why = `only because of "${verdict.onlyBecauseOf}"; if that is a typo, add ${flag}`;
      this.rows.notes.push({ kind: flag, text: `${this.file.input.location}: ${what}, ${why}` });
    }
    return verdict.choice;
  }
}
