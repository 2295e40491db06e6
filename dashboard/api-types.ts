// What the JSON API returns. docs/dashboard.md describes it for users.

import type { Trend as TrendRow } from '../processor/statistics/trend.js';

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
  /** How many are finished. */
  readonly editions: number;
  readonly status: string;
  readonly published_at: string;
  readonly first_date: string | null;
  readonly last_date: string | null;
  readonly synthetic: number;
  readonly is_series: boolean;
  /** Whether it is still being published, unlike the COVID-19 archives. */
  readonly is_live: boolean;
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

export type Trend = TrendRow['trend'];

/** As in the table `outlook`. All are null where that has no row: in a first edition that is loading, or an old one. */
export interface Outlook {
  readonly trend: Trend | null;
  readonly trend_pct: number | null;
  readonly reason: string | null;
  readonly percentile: number | null;
}

export interface PlaceNow extends Outlook {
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
  /** The sum of the places, for a count that has no total among them. */
  readonly sum: PlaceNow | null;
}

/** A source in one figure, which is that of its total place, or else the sum or the median of its places. */
export interface Glance extends Outlook {
  readonly source: string;
  readonly date: string;
  readonly basis: 'place' | 'sum' | 'median';
  /** The name of the place, or words such as "Sum of its 338 places". */
  readonly label: string;
  readonly week_value: number | null;
  readonly estimate: number | null;
  /** `week_value` in each week of the last year, oldest first. */
  readonly recent: ReadonlyArray<number | null>;
  /** How many places there are besides totals, and how many of those are rising, if that is known. */
  readonly places: number;
  readonly rising: number | null;
}

export interface MapOfSource {
  /** Null if no atlas has most of the places. Its TopoJSON is at `outlines/NAME.json`. */
  readonly atlas: { readonly name: string; readonly credit: string | null; readonly is_planar: boolean } | null;
  /** Each place that has an outline, with the position of that in the atlas. */
  readonly outlines: ReadonlyArray<readonly [place: string, outline: number]>;
  /** Where one shade of a map of rates ends and the next begins. Null if the source has no rates. */
  readonly rate_breaks: readonly number[] | null;
}

export interface Rows {
  readonly columns: readonly string[];
  readonly rows: ReadonlyArray<readonly Value[]>;
  /** There were more rows than the caps allow. */
  readonly truncated: boolean;
}
