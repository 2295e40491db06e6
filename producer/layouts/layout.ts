import type { Day } from '../../core/calendar.js';
import type { DateOrder } from '../options/date-order.js';
import type { Cells } from '../scanning/cells.js';
import type { ColumnNames, Header } from '../scanning/header.js';

/** One kind of file: how to recognise it, and which columns hold what. */
export interface Layout {
  readonly source: string;
  /** A header must have all of these. */
  readonly columns: readonly ColumnNames[];
  /** A further condition on a header that has the columns. */
  accepts?(header: Header): boolean;
  /** For sources that share a header: the one that a file's name tells, if it does. */
  sourceOf?(fileName: string): string | undefined;
  /** Why files of this layout are recognised but never loaded. */
  readonly refusal?: string;
  /** A user's own file may have decimals, weeks, short rows and any past date. */
  readonly isOwn?: boolean;
  /** The order of numeric dates when the file cannot tell. */
  readonly dateOrder?: DateOrder;
  readonly rules: SourceRules;
  plan(header: Header): Plan | Promise<Plan>;
}

/** What is done with a source's rows once they are in date order. */
export interface SourceRules {
  /** The value is a running total, and becomes its rise. */
  readonly cumulative?: boolean;
  /** The publisher's first day. In an edition that starts by then, a place's first total counts whole. */
  readonly countedSince?: Day;
  /** Where a row has no value, it is the change in this running total, which is not sent on itself. */
  readonly valueFromTotal?: string;
  /** Measures that stay running totals; a fall in one is noted. */
  readonly runningTotals?: readonly string[];
  /** A place may well skip days, so gaps are not noted. */
  readonly sparse?: boolean;
  /** A key that comes again is a further row, not a correction. */
  readonly keepsRepeats?: boolean;
  /** The rows of one place and date are added up. */
  readonly sums?: boolean;
  /** A place gets 0 on each date for which it has no line. */
  readonly fillsZeros?: boolean;
  /** A rate rests on the population of its own date, and not on the place's last. */
  readonly hasDatedPopulations?: boolean;
}

/** Where a file holds what. Numbers are column indexes. */
export type Plan = LongPlan | ColumnPerPlacePlan | ColumnPerDayPlan;

/** What a record is about. */
export interface KeyPlan {
  /** The place of every record, or its columns. */
  readonly place: string | PlaceColumns;
  readonly continent?: number;
  readonly population?: number;
  /** The column that says when a record was published, or reported. */
  readonly version?: number;
  readonly labels?: readonly Label[];
}

/** A record's date. A layout without dates has none of these. */
export interface DatePlan {
  readonly date?: number;
  /** Preferred to `date` in each row that has a year. */
  readonly dateParts?: { readonly day: number; readonly month: number; readonly year: number };
  readonly week?: number;
  readonly yearOfWeek?: number;
}

/** One row to a record. */
export interface LongPlan extends KeyPlan, DatePlan {
  readonly kind: 'long';
  readonly measures: readonly Measure[];
  /** Each record is one case, so its value is 1. */
  readonly isLineList?: boolean;
  /** Whether a row's surplus cells are only commas in free text after the needed columns, and no fault. */
  keepsSurplus?(cells: Cells): boolean;
}

/** A record for each date. A value column's header is the last part of its place's name. */
export interface ColumnPerPlacePlan extends KeyPlan, DatePlan {
  readonly kind: 'column-per-place';
  readonly valueColumns: readonly number[];
}

/** A record for each place. A value column's header is its date. */
export interface ColumnPerDayPlan extends KeyPlan {
  readonly kind: 'column-per-day';
  readonly valueColumns: readonly number[];
  continentOf?(cells: Cells): string;
}

/** The cells that are not empty are the parts of the place's name. */
export interface PlaceColumns {
  readonly columns: readonly number[];
  /** The place that a name stands for. Undefined for an unknown region; null for a row to leave out. */
  nameOf?(text: string): string | null | undefined;
}

/** A further part of a row's key. Without a fallback, an empty cell makes a bad row. */
export interface Label {
  readonly name: 'age' | 'supplier' | 'centre';
  readonly column: number | undefined;
  readonly fallback?: string;
}

export interface Measure {
  readonly name: string;
  readonly column: number;
  /** An `optional` cell may be empty, and a `spare` one may hold anything. Others are needed. */
  readonly need?: 'optional' | 'spare';
}

/** The columns that say which place, date and version a record is about, and those that hold its values. */
export function plannedColumnsOf(plan: Plan): { readonly keys: readonly number[]; readonly values: readonly number[] } {
  const { date, week, yearOfWeek } = datePlanOf(plan);
  const places = typeof plan.place === 'string' ? [] : plan.place.columns;
  return {
    keys: [date, week, yearOfWeek, plan.version, ...places].filter((column) => column !== undefined),
    values: plan.kind === 'long' ? plan.measures.map(({ column }) => column) : plan.valueColumns,
  };
}

export const datePlanOf = (plan: Plan): DatePlan => (plan.kind === 'column-per-day' ? {} : plan);

/** The measure if the file has its column, else nothing. */
export function measureIfPresent(
  header: Header,
  name: string,
  spellings: ColumnNames,
  need?: Measure['need'],
): Measure[] {
  const column = header.find(spellings);
  return column === undefined ? [] : [{ name, column, need }];
}
