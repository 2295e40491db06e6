import { datePlanOf, type Plan, plannedColumnsOf } from '../layouts/layout.js';
import { couldBeDateOrWeek } from '../scanning/dates.js';
import type { RecognisedFile } from './recognise.js';

/** What the data rows of a file look like, to tell them from lines of other kinds. */
export interface RowShape {
  /** The columns that dates, places and values are read from. */
  readonly usedColumns: readonly number[];
  /** The fewest cells that a row can do with. */
  readonly leastWidth: number;
  /** Whether a line starts a data row, and so ends a quote left open above it. */
  startsRow(cells: readonly string[]): boolean;
  /** Whether a line lacks the date that the file's rows have, as a footnote does. */
  lacksDate(cells: readonly string[]): boolean;
}

/** A date that does not exist is a fault in a row, and no sign of a footnote. */
const DATE_LIKE = /^\d+[-/.]\d+[-/.]\d|^\d{4}-?w\d/i;
const WEEK_LIKE = /^\d{4}\D{0,6}\d{1,2}\b/;

/** The rest of a quoted cell can have as many commas as a row, but it ends on a quote that it never opened. */
const closesQuote = (cell: string): boolean => cell.endsWith('"') && cell.split('"').length % 2 === 0;

export function rowShapeOf({ header, layout }: RecognisedFile, plan: Plan, filtered: readonly number[]): RowShape {
  const { date, week, yearOfWeek } = datePlanOf(plan);
  const { keys, values } = plannedColumnsOf(plan);
  const usedColumns = [...keys, ...values];
  const lastNeeded = [...usedColumns, ...filtered].reduce((last, one) => Math.max(last, one), plan.continent ?? 0);
  return {
    usedColumns,
    leastWidth: layout.isOwn ? lastNeeded + 1 : header.namedWidth,
    startsRow(cells) {
      if (date === undefined) return cells.length >= header.namedWidth && !cells.some(closesQuote);
      if (date >= cells.length || !couldBeDateOrWeek(cells[date].trim()) || cells.slice(0, date).some(closesQuote))
        return false;
      if (cells.length >= header.namedWidth) return true;
      // In a short line, a bare number is more likely part of a note than a spreadsheet's date.
      return !cells.some(closesQuote) && Number.isNaN(Number(cells[date]));
    },
    lacksDate(cells) {
      if (plan.kind === 'column-per-day') return !values.some((column) => /^-?\d/.test(cells[column] ?? ''));
      if (week !== undefined) return !WEEK_LIKE.test([cells[yearOfWeek ?? -1], cells[week]].join(''));
      return date !== undefined && !couldBeDateOrWeek(cells[date] ?? '') && !DATE_LIKE.test(cells[date]);
    },
  };
}
