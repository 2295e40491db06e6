import type { Day } from './calendar.js';
import type { Address, EditionHeader, Marker } from './edition.js';
import type { PlaceFacts } from './event.js';
import type { UserTable } from './user-table.js';

export type Cell = string | number | null;
export type ResultRow = Readonly<Record<string, Cell>>;

export interface Place extends PlaceFacts {
  readonly name: string;
  readonly continent: string | null;
}

/** Names further places. They are numbered from 0 in the order in which they are named. */
export interface NewPlaces {
  readonly kind: 'places';
  readonly places: readonly Place[];
}

/** One day of `moving_average`, by column, since it has a row for every input row. */
export interface DailyAverages {
  readonly kind: 'daily';
  readonly day: Day;
  readonly places: Int32Array;
  readonly values: Float64Array;
  readonly averages: Float64Array;
  /** In percent; NaN where undefined. */
  readonly increases: Float64Array;
}

/** One day of `top_increase`: some of that day's places, highest first. Only the stage across places makes it. */
export interface DailyRanks {
  readonly kind: 'ranks';
  readonly day: Day;
  readonly places: readonly number[];
  readonly ranks: readonly number[];
  readonly increases: readonly number[];
}

/** The `period` of a result that covers its whole edition. */
export const WHOLE_EDITION = '';

/** One table's rows for one date, week or month. */
export interface TableWindow<Row extends ResultRow = ResultRow> {
  readonly kind: 'window';
  readonly table: string;
  readonly period: string;
  readonly closed: boolean;
  readonly rows: readonly Row[];
  /**
   * A `final` window is stored. A `provisional` one is shown only while a source's first edition loads.
   * An `intermediate` one feeds the stage across places and goes no further.
   */
  readonly role: 'final' | 'provisional' | 'intermediate';
}

export function wholeEditionWindow(table: string, rows: readonly ResultRow[]): TableWindow {
  return { kind: 'window', table, period: WHOLE_EDITION, closed: true, rows, role: 'final' };
}

/** What an analysis emits, as opposed to the markers that frame an edition. */
export type Finding = NewPlaces | DailyAverages | TableWindow;

/** The analyses that an edition goes through. Where these change, the same input is loaded again. */
export interface Recipe {
  readonly analysesVersion: number;
  /** The names of the built-in tables. */
  readonly tables: readonly string[];
  readonly userTables: readonly UserTable[];
}

/** The names of a recipe's tables. That of a user's table includes its file's digest, so it changes when the file does. */
export function signaturesOf({ tables, userTables }: Recipe): string[] {
  return [...tables, ...userTables.map(({ table, digest }) => `${table}@${digest}`)].sort();
}

export type ResultBody =
  { readonly kind: 'begin'; readonly header: EditionHeader; readonly recipe: Recipe } | Finding | Marker;

export type Result = Address &
  ResultBody & {
    /** Set by a durable log's reader: where to read from to get this result again. */
    readonly position?: string;
  };

export type MergedBody = ResultBody | DailyRanks;

/** A result with all its partitions merged. */
export type MergedResult = MergedBody & {
  readonly edition: string;
  readonly source: string;
  /** Where the results log must be read from once this result is stored. */
  readonly resumeFrom?: string;
};
