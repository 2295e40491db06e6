// What the JSON API returns. docs/dashboard.md describes it for users.

export type Value = string | number | null;

/** Each answer names the state of the database in this header, as the event `ready` does in its data. */
export const STAMP_HEADER = 'epistream-stamp';

/** As in the table `series`. */
export interface SeriesFacts {
  readonly title: string | null;
  readonly unit: string | null;
  readonly cadence: 'daily' | 'weekly';
  readonly is_level: number;
  readonly credit: string | null;
}

export interface SourceSummary extends SeriesFacts {
  readonly source: string;
  readonly edition: number;
  readonly status: string;
  readonly published_at: string;
  readonly first_date: string | null;
  readonly last_date: string | null;
  readonly synthetic: number;
  readonly is_series: boolean;
  readonly has_population: boolean;
  readonly has_continents: boolean;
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
  /** The feeds that can be loaded by name. */
  readonly feeds: ReadonlyArray<{ readonly name: string; readonly title: string; readonly credit: string }>;
}

export interface PlaceList {
  readonly places: readonly string[];
  /** The last day that has been ranked, and the places with the highest total in the four weeks up to it. */
  readonly latest_date: string | null;
  readonly highest: readonly string[];
}

export interface PlaceNow {
  readonly place: string;
  readonly is_total: number;
  /** These four are the place's last row of `incidence`. */
  readonly date: string | null;
  readonly week_value: number | null;
  readonly per_100k: number | null;
  readonly growth_pct: number | null;
  readonly week_before: number | null;
  /** The nowcast of `week_value`. */
  readonly estimate: number | null;
  readonly low: number | null;
  readonly high: number | null;
  /** The growth once both weeks have their late reports. */
  readonly estimate_growth_pct: number | null;
  /** `week_value` in each of the source's last weeks, oldest first. */
  readonly recent: ReadonlyArray<number | null>;
}

export interface Now {
  /** The source's last date. */
  readonly date: string | null;
  readonly places: readonly PlaceNow[];
}

export interface Rows {
  readonly columns: readonly string[];
  readonly rows: ReadonlyArray<readonly Value[]>;
  /** There were more rows than the caps allow. */
  readonly truncated: boolean;
}
