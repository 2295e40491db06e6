// What the JSON API returns. docs/dashboard.md describes it for users.

export type Value = string | number | null;

export interface SourceSummary {
  readonly source: string;
  readonly edition: number;
  readonly status: string;
  readonly first_date: string | null;
  readonly last_date: string | null;
  readonly synthetic: number;
  readonly is_series: boolean;
}

export interface EditionSummary {
  readonly id: number;
  readonly source: string;
  readonly origin: string;
  readonly published_at: string;
  readonly last_date: string | null;
  readonly rows: number;
  readonly status: string;
  readonly revisions: number;
}

export interface Overview {
  /** The path of the database, as it was given to the server. */
  readonly database: string;
  readonly sources: readonly SourceSummary[];
  readonly editions: readonly EditionSummary[];
  readonly issues: ReadonlyArray<{ readonly source: string; readonly kind: string; readonly count: number }>;
  readonly tables: ReadonlyArray<{
    readonly name: string;
    readonly meaning: string;
    readonly columns: readonly string[];
  }>;
}

export interface PlaceList {
  readonly places: readonly string[];
  /** The last day that has been ranked, and the places with the highest total in the four weeks up to it. */
  readonly latest_date: string | null;
  readonly highest: readonly string[];
}

export interface Rows {
  readonly columns: readonly string[];
  readonly rows: ReadonlyArray<readonly Value[]>;
  /** There were more rows than the caps allow. */
  readonly truncated: boolean;
}
