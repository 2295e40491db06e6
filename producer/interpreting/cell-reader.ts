import { type Day, dateOf, dayFromParts, MS_PER_DAY } from '../../core/calendar.js';
import type { DateOrder } from '../options/date-order.js';
import type { DecimalMark } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import type { Cells } from '../scanning/cells.js';
import { decideDateOrder, decideDecimalMark, type Verdict } from '../scanning/conventions.js';
import { readDate } from '../scanning/dates.js';
import { readNumber } from '../scanning/numbers.js';
import { cellsInColumns } from './cells-in-columns.js';
import type { RecognisedFile } from './recognise.js';
import type { ReadingContext } from './row-reader.js';

const FIRST_COVID_DAY = dayFromParts(2019, 12, 1);
const FORMATS: Readonly<Record<DateOrder, string>> = { dmy: 'DD/MM/YYYY', mdy: 'MM/DD/YYYY', ymd: 'YY/MM/DD' };

export interface Survey {
  readonly dates: () => Iterable<string>;
  readonly numbers: () => Iterable<string>;
}

/**
 * Reads the dates and numbers of one file. Day-first or month-first, and the decimal mark, are decided once,
 * by a survey of the whole file, when the first cell that depends on them comes up. A tidy file needs no survey.
 */
export class CellReader {
  private order: DateOrder | undefined;
  private mark: DecimalMark | 'thousands' | undefined;
  private readonly wholeOnly: boolean;
  private readonly firstDay: Day;
  private readonly lastDay: Day;

  private readonly file: RecognisedFile;
  private readonly warnings: string[];

  constructor(
    { file, options, rows }: ReadingContext,
    private readonly survey: Survey,
  ) {
    this.file = file;
    this.warnings = rows.warnings;
    this.order = options.dateFormat;
    this.mark = options.decimal;
    const isCovid = !file.layout.isOwn;
    this.wholeOnly = isCovid;
    this.firstDay = isCovid ? FIRST_COVID_DAY : Number.NEGATIVE_INFINITY;
    this.lastDay = isCovid ? Math.floor(Date.now() / MS_PER_DAY) + 1 : Number.POSITIVE_INFINITY;
  }

  /** NaN if the text is no date. */
  day(text: string): Day {
    const reading = readDate(text);
    if (typeof reading === 'number') return reading;
    this.order ??= this.decideOrder();
    return reading[this.order];
  }

  isPlausible(day: Day): boolean {
    return day >= this.firstDay && day <= this.lastDay;
  }

  whyImplausible(day: Day, text: string): string {
    if (Number.isNaN(day)) return `"${text}" is not a date`;
    return `${dateOf(day)} is ${day < this.firstDay ? `before ${dateOf(this.firstDay)}` : 'in the future'}`;
  }

  /** NaN if the cell is empty or no number. */
  number(cells: Cells, column: number): number {
    const plain = cells.plainInteger(column);
    if (!Number.isNaN(plain) || cells.starts[column] === cells.ends[column]) return plain;
    const reading = readNumber(cells.text(column), this.wholeOnly);
    if (Object.is(reading['.'], reading[','])) return reading['.'];
    this.mark ??= this.decideMark();
    if (this.mark !== 'thousands') return reading[this.mark];
    return Number.isNaN(reading['.']) || Math.abs(reading[',']) > Math.abs(reading['.']) ? reading[','] : reading['.'];
  }

  whyNoNumber(text: string): string {
    return `"${text}" is not a ${this.wholeOnly ? 'whole ' : ''}number`;
  }

  private decideOrder(): DateOrder {
    const verdict = decideDateOrder(this.survey.dates(), this.file.layout.dateOrder);
    if (verdict.kind === 'decided')
      return this.adopt(verdict, `dates are read as ${FORMATS[verdict.choice]}`, '--date-format');
    const flags = verdict.choices.map((order) => `--date-format ${FORMATS[order]}`).join(' or ');
    throw new Refusal(
      this.file.input.location,
      `dates such as "${verdict.example}" can be read in more than one order, and none in the file tells which. Add ${flags}`,
    );
  }

  private decideMark(): DecimalMark | 'thousands' {
    let verdict = decideDecimalMark(this.survey.numbers(), this.wholeOnly);
    if (verdict.kind === 'doubtful') {
      // Nobody writes a count with three decimals.
      if (this.wholeOnly) return 'thousands';
      const inAllColumns = decideDecimalMark(
        cellsInColumns(this.file, [...this.file.header.names.keys()], true),
        false,
      );
      if (inAllColumns.kind === 'decided') verdict = inAllColumns;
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
      this.warnings.push(`${this.file.input.location}: ${what}, ${why}`);
    }
    return verdict.choice;
  }
}
