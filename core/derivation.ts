import type { Day } from './calendar.js';
import type { Cadence } from './edition.js';
import type { TableWindow } from './result.js';
import type { Columns, RowOf, TableDeclaration, ViewDeclaration } from './table.js';

export interface StoredEdition {
  readonly id: number;
  readonly lastDay: Day | null;
  /** Null in a source that is no series. */
  readonly cadence: Cadence | null;
  readonly isLevel: boolean;
  readonly horizon: number;
  readonly analysesVersion: number;
}

export interface ValueSelection {
  readonly edition: number;
  readonly fromDay?: Day;
  readonly places?: readonly string[];
}

export type ValueVisitor = (place: string, day: Day, value: number) => void;

/** A place's `incidence.week_value` on its last day, and on the same weekday in each week before, for five years. */
export interface PlaceWeeks {
  readonly place: string;
  readonly lastDay: Day;
  /** The latest first, and NaN where there is none. */
  readonly weeks: Float64Array;
}

/** What a derivation can read of one source. */
export interface StoredResults {
  /** The source's finished editions, oldest first. The last is the one that is ending. */
  editions(): readonly StoredEdition[];
  /** A table's rows as of one of those editions. */
  rows<Declared extends Columns>(table: TableDeclaration<Declared>, edition: number): RowOf<Declared>[];
  /** The values of `moving_average` as of an edition, week by week, and within a week in the order of the places. */
  eachValue(selection: ValueSelection, visit: ValueVisitor): void;
  /** For each place of the edition that is ending. */
  placeWeeks(): Iterable<PlaceWeeks>;
  /** Runs SQL on the views, which already show the edition that is ending. */
  query<Row>(sql: string): Row[];
  /** Memoizes a value until an edition goes by that does not ask for it. Past editions never change, so much can be reused. */
  cached<Value>(key: string, compute: () => Value): Value;
  /** Tells the user, once for each kind of note. */
  note(kind: string, text: string): void;
}

/** Results that are computed from stored rows, in the transaction that finishes an edition. */
export interface Derivation {
  readonly writes: readonly TableDeclaration[];
  /** The tables whose rows it reads. If another derivation writes one, that one runs first. */
  readonly reads?: readonly TableDeclaration[];
  /**
   * Set if it combines several sources, which it then reads by `query` alone. Its rows belong to no one edition: a past time
   * can select editions of two sources that were never current together. So they are stored for the latest editions only,
   * and computed afresh for a query of the past. Without `joins` it runs for each source, and each edition keeps its rows.
   */
  readonly joins?: readonly string[];
  compute(stored: StoredResults): TableWindow[];
}

/** All that the sink knows of the analyses. */
export interface ResultSchema {
  readonly tables: readonly TableDeclaration[];
  readonly views: readonly ViewDeclaration[];
  /** In the order in which they must run. */
  readonly derivations: readonly Derivation[];
}
