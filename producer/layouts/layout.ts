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
  /** For sources that share a header. */
  sourceOf?(fileName: string): string;
  /** Why files of this layout are recognised but never loaded. */
  readonly refusal?: string;
  /** A user's own file may have decimals and any date. */
  readonly isOwn?: boolean;
  /** The order of numeric dates when the file cannot tell. */
  readonly dateOrder?: DateOrder;
  readonly rules: SourceRules;
  plan(header: Header): Plan | Promise<Plan>;
}

/** What is done with a source's rows once they are in date order. */
export interface SourceRules {
  /** The value is a running total, and becomes its rise above the highest total so far. */
  readonly cumulative?: boolean;
  /** Where a row has no value, it is the change in this measure, which goes no further. */
  readonly valueFromTotal?: string;
  /** Measures that stay running totals; a fall in one is noted. */
  readonly runningTotals?: readonly string[];
  /** A place may well skip days, so gaps are not noted. */
  readonly sparse?: boolean;
  /** A key that comes again is a further row, not a correction. */
  readonly keepsRepeats?: boolean;
}

export type Plan = LongPlan | WidePlan;

/** One row to a record. Numbers are column indexes. */
export interface LongPlan {
  readonly kind: 'long';
  readonly date?: number;
  /** Preferred to `date` in each row that has a year. */
  readonly dateParts?: { readonly day: number; readonly month: number; readonly year: number };
  /** The place of every row, or its column. */
  readonly place: string | PlaceColumn;
  readonly continent?: number;
  readonly labels?: readonly Label[];
  readonly measures: readonly Measure[];
  /** Whether a row's surplus cells are only commas in free text after the needed columns, and no fault. */
  keepsSurplus?(cells: Cells): boolean;
}

export interface PlaceColumn {
  readonly column: number;
  /** Undefined for an unknown region; null for a row to leave out. */
  nameOf(text: string): string | null | undefined;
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

/** A record for each place and a column for each day. */
export interface WidePlan {
  readonly kind: 'wide';
  readonly dayColumns: readonly number[];
  placeOf(cells: Cells): string;
  continentOf(cells: Cells): string;
}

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
