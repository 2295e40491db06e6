import type * as Rx from 'rxjs';
import type { Series } from '../../core/series.js';
import type { UserColumnType } from '../../core/user-table.js';

export type AnalysisColumns = Readonly<Record<string, UserColumnType>>;

/** What `perPlace` emits: a date, and a cell for each declared column. */
export type AnalysisRow<Columns extends AnalysisColumns> = { readonly date: string } & {
  readonly [Name in keyof Columns]: (Columns[Name] extends 'text' ? string : number) | null;
};

export interface PlaceContext {
  /** RxJS, so that the file needs no import. */
  readonly rx: typeof Rx;
  readonly place: string;
  readonly series: Series;
}

/** An analysis of one's own. Its table has `source`, `place`, `date` and the `columns`. */
export interface UserAnalysis<Columns extends AnalysisColumns = AnalysisColumns> {
  readonly table: string;
  readonly description: string;
  readonly columns: Columns;
  /** Picks the sources. By default it runs on every series. */
  appliesTo?(series: Series): boolean;
  /** Gets one place's values in date order, for each edition. It must emit synchronously, at most one row for a date. */
  perPlace(
    values: Rx.Observable<{ readonly date: string; readonly value: number }>,
    context: PlaceContext,
  ): Rx.Observable<string extends keyof Columns ? { readonly date: string } : AnalysisRow<Columns>>;
}
