import { type Day, dateOf, endOfWeek, MS_PER_DAY, parseTimestamp, timestampOf } from '../../core/calendar.js';
import { STRAY_GAP_DAYS } from '../../core/shrinkage.js';
import { CellCache } from '../scanning/cell-cache.js';
import type { Cells } from '../scanning/cells.js';
import { readWeek } from '../scanning/weeks.js';
import { CellReader } from './cell-reader.js';
import { emptyCellFault, type RowFault } from './row-fault.js';
import type { ReadingContext, RowReader } from './row-reader.js';

const CLOCK = /(?<![\d:+-])(\d\d?):(\d\d)(?::(\d\d))?(?:[.,]\d+)? ?([ap]m)?/i;

/** A version that has only a date is published as that day starts. */
export const startOfDay = (day: Day): string => `${dateOf(day)}T00:00:00Z`;

/** Reads when each record was published or reported, and passes the record on to the reader of its values. */
export class VersionReader implements RowReader {
  private readonly cellReader: CellReader;
  private readonly times: CellCache<string | RowFault>;

  constructor(
    private readonly column: number,
    private readonly reader: RowReader,
    private readonly context: ReadingContext,
  ) {
    this.cellReader = new CellReader(context);
    this.times = new CellCache(column, (text) => this.timeIn(text));
  }

  read(cells: Cells): void {
    const { ledger, rows, file } = this.context;
    const time = this.column < cells.count ? this.times.read(cells) : undefined;
    if (typeof time === 'string') {
      ledger.versionAccount = rows.enterVersion?.(time);
      this.reader.read(cells);
      ledger.versionAccount = rows.enterVersion?.(undefined);
    } else if (ledger.checkWidth(cells, false)) {
      ledger.reject(time ?? emptyCellFault(file.header.names[this.column]));
    }
  }

  finish(): void {
    this.reader.finish();
  }

  private timeIn(text: string): string | RowFault {
    const { file, options } = this.context;
    const name = file.header.names[this.column];
    if (text === '') return emptyCellFault(name);
    // Delphi numbers the issues of a weekly source as it does the weeks. Five digits are a spreadsheet's date.
    const { year, week = 0 } = (!/^\d{5}\b/.test(text) && readWeek(text)) || {};
    const day = year ? endOfWeek(year, week, options.calendar ?? 'iso') : this.cellReader.date(text);
    if (Number.isNaN(day)) return { cause: `${name}: "${text}" is not a date` };
    // An edition with a mistyped year would keep all the true ones out until then.
    if (day > Date.now() / MS_PER_DAY + STRAY_GAP_DAYS) return { cause: `${name}: ${dateOf(day)} is in the future` };
    if (options.reportDate !== undefined) return startOfDay(day);
    return parseTimestamp(text.replace(/(?<=:\d\d(\.\d+)?[+-]\d\d)$/, ':00'), '00:00:00') ?? withClock(day, text);
  }
}

/** The time of day that follows a date in any other spelling, taken as UTC. */
function withClock(day: Day, text: string): string {
  const [, hours = 0, minutes = 0, seconds = 0, half] = CLOCK.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return timestampOf(new Date(day * MS_PER_DAY + ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000));
}
