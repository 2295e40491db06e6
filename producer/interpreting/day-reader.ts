import { type Day, dayFromParts } from '../../core/calendar.js';
import type { DatePlan } from '../layouts/layout.js';
import { CellCache } from '../scanning/cell-cache.js';
import type { Cells } from '../scanning/cells.js';
import type { Header } from '../scanning/header.js';
import { readWeek } from '../scanning/weeks.js';
import type { CellReader } from './cell-reader.js';
import { type RowCollector, UNDATED } from './row-collector.js';
import { emptyCellFault, type RowFault } from './row-fault.js';

/** Reads each record's date, however its layout spells it. */
export class DayReader {
  private readonly days: Pick<CellCache<Day>, 'read'> | undefined;

  constructor(
    private readonly plan: DatePlan,
    private readonly header: Header,
    private readonly cellReader: CellReader,
    rows: RowCollector,
  ) {
    const { date, week, yearOfWeek } = plan;
    if (date !== undefined) this.days = new CellCache(date, (text, cells) => cellReader.day(text, cells.line));
    if (week === undefined) return;
    const weeks = new CellCache(week, (text) => {
      const spelled = readWeek(text);
      if (spelled?.year && !spelled.isUnmistakable) rows.noteWeekOrMonth(text, spelled.year, spelled.week);
      return spelled;
    });
    const years = yearOfWeek === undefined ? undefined : new CellCache(yearOfWeek, readYear);
    this.days = {
      read(cells) {
        const spelled = weeks.read(cells);
        const year = spelled?.year ?? years?.read(cells);
        return spelled && year ? cellReader.endOfWeek(year, spelled.week, cells.line) : Number.NaN;
      },
    };
  }

  /** NaN if the record has no date; `UNDATED` if the layout has none. */
  read(cells: Cells): Day {
    const parts = this.plan.dateParts;
    if (parts && cells.ends[parts.year] > cells.starts[parts.year]) {
      const reader = this.cellReader;
      return dayFromParts(
        reader.number(cells, parts.year),
        reader.number(cells, parts.month),
        reader.number(cells, parts.day),
      );
    }
    return this.days ? this.days.read(cells) : UNDATED;
  }

  /** What is wrong with the day that was read from these cells. */
  faultOf(day: Day, cells: Cells): RowFault {
    const { date, week, yearOfWeek, dateParts: parts } = this.plan;
    if (parts && cells.text(parts.year) !== '') {
      const text = [parts.day, parts.month, parts.year].map((column) => cells.text(column)).join('/');
      return this.cellReader.dateFault(day, text);
    }
    const column = date ?? week ?? 0;
    const text = cells.text(column);
    if (text === '') return emptyCellFault(this.header.names[column]);
    if (week === undefined || !Number.isNaN(day)) return this.cellReader.dateFault(day, text);
    if (!readWeek(text)) return { cause: `"${text}" is not a week`, remedy: 'a column of dates is named with --date' };
    if (yearOfWeek !== undefined) return { cause: `"${cells.text(yearOfWeek)}" is not a year` };
    return { cause: `week ${text} has no year`, remedy: '--year COLUMN names it' };
  }
}

/** A spreadsheet may have formatted it like any other number. */
function readYear(text: string): number | undefined {
  const parts = /^(\d)[., ']?(\d{3})(?:[.,]0+)?$/.exec(text.normalize('NFKC'));
  return parts ? Number(parts[1] + parts[2]) : undefined;
}
