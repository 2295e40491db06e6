import { type Day, dateOf, dayFromParts, MS_PER_DAY } from '../../log/calendar.js';
import type { ReadingOptions } from '../options.js';
import { Refusal } from '../refusal.js';
import type { Cells } from './cells.js';
import { type DateOrder, decideDateOrder, readDate } from './dates.js';
import { type DecimalMark, decideDecimalMark, readNumber } from './numbers.js';
import type { RecognisedFile } from './recognise.js';
import { RecordScanner } from './record-scanner.js';

const FIRST_COVID_DAY = dayFromParts(2019, 12, 1);

export interface Survey {
  readonly dates: () => Iterable<string>;
  readonly numbers: () => Iterable<string>;
}

/** Every cell of those columns that is not a plain integer, or all of them, from a pass of its own over the file. */
export function* cellsInColumns(
  file: RecognisedFile,
  columns: readonly number[],
  skipIntegers: boolean,
): Generator<string> {
  const { path, delimiter, firstRow, input, header } = file;
  const scanner = new RecordScanner({
    path,
    delimiter,
    from: firstRow,
    location: input.location,
    startsRow: () => true,
  });
  const { cells } = scanner;
  try {
    while (scanner.next()) {
      if (cells.count < header.namedWidth) continue;
      for (const column of columns) {
        if (!skipIntegers || Number.isNaN(cells.plainInteger(column))) yield cells.text(column);
      }
    }
  } finally {
    scanner.close();
  }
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

  constructor(
    private readonly file: RecognisedFile,
    options: ReadingOptions,
    private readonly survey: Survey,
  ) {
    this.order = options.dateOrder;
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
    const order = decideDateOrder(this.survey.dates(), this.file.layout.dateOrder);
    if (typeof order === 'string') return order;
    throw new Refusal(
      this.file.input.location,
      `dates such as "${order.doubtful}" could be day first or month first, and none in the file tells which. ` +
        'Add --date-format DD/MM/YYYY or --date-format MM/DD/YYYY',
    );
  }

  private decideMark(): DecimalMark | 'thousands' {
    const mark = decideDecimalMark(this.survey.numbers(), this.wholeOnly);
    if (typeof mark === 'string') return mark;
    // Nobody writes a count with three decimals.
    if (this.wholeOnly) return 'thousands';
    throw new Refusal(
      this.file.input.location,
      `the mark in numbers such as "${mark.doubtful}" could separate decimals or thousands, and the file does not ` +
        'tell which. Name the decimal mark with --decimal . or --decimal ,',
    );
  }
}
