import type { Day } from './calendar.js';

export const SOURCE = {
  ecdc: 'ecdc',
  jhu: 'jhu',
  jhuDeaths: 'jhu-deaths',
  jhuRecovered: 'jhu-recovered',
  italyNational: 'italy-national',
  italyRegions: 'italy-regions',
  vaccineDoses: 'vaccine-doses',
  vaccineSummary: 'vaccine-summary',
  vaccineCentres: 'vaccine-centres',
  population: 'population',
} as const;

/** The measure that makes a source a series. It is always the first. */
export const SERIES_MEASURE = 'value';

/** The start of the name of each measure that counts the doses of one category of people. */
export const CATEGORY_PREFIX = 'category_';

export type Cadence = 'daily' | 'weekly';

/** What a series counts, and how. A source is a daily count unless it says otherwise. */
export interface SeriesDescription {
  readonly cadence?: Cadence;
  /** The values are rates or levels, which cannot be added up. */
  readonly isLevel?: boolean;
  /** For how many days, or weeks, a value is expected to be revised. */
  readonly horizon?: number;
  readonly title?: string;
  readonly unit?: string;
  readonly credit?: string;
}

/** All that the later stages must know of an edition before its first row. */
export interface EditionHeader extends SeriesDescription {
  readonly source: string;
  readonly origin: string;
  readonly sha256: string;
  /** Equal for two editions with the same bytes and reading options. */
  readonly fingerprint: string;
  /** Null leaves it to the time of sending on Kafka, or else of loading. */
  readonly publishedAt: string | null;
  /** When it was written to a durable log, in milliseconds since 1970. That orders a source's editions there. */
  readonly sentAt?: number;
  readonly rows: number;
  readonly places: number;
  /** Null in a source without dates. */
  readonly firstDay: Day | null;
  readonly lastDay: Day | null;
  /** The names of each row's numbers, in order. */
  readonly measures: readonly string[];
  readonly hasContinents: boolean;
  readonly mayShrink: boolean;
  /** Its publisher drops old dates, which is neither a loss nor a revision. */
  readonly isRolling?: boolean;
  /**
   * Set if the input is an archive of several dated versions, and this is one of them. An `earlier` one loads only if it was
   * published after the source's current edition. The `newest` also loads if it differs from that edition.
   */
  readonly version?: 'earlier' | 'newest';
  readonly synthetic: boolean;
  /** How many partitions carry the edition. Each gets every marker. */
  readonly partitions: number;
}

/** What is remembered of an edition that was loaded, or sent. */
export interface PastEdition extends Pick<EditionHeader, 'origin' | 'sha256' | 'fingerprint'> {
  readonly publishedAt: string;
}

export type IssueKind =
  | 'bad_row'
  | 'open_quote'
  | 'blank'
  | 'repeated_header'
  | 'duplicate'
  | 'conflict'
  | 'negative'
  | 'falling_total'
  | 'missing_days';

export interface DataIssue {
  readonly kind: IssueKind;
  readonly file: string;
  readonly line: number;
  readonly place: string | null;
  readonly date: string | null;
  readonly detail: string;
}

/** Where a message belongs: an edition's unique token, and a partition of its events. */
export interface Address {
  readonly edition: string;
  readonly partition: number;
}

/** The edition will never be complete. */
export interface Abort {
  readonly kind: 'abort';
  readonly reason: string;
  /** The same input would fail again, as when a user's analysis throws on it. */
  readonly isPermanent?: boolean;
}

/** What events and results have in common. */
export type Marker =
  | { readonly kind: 'issues'; readonly issues: readonly DataIssue[] }
  /** No more rows come for this day or an earlier one. Only days on which the source has rows get one. */
  | { readonly kind: 'watermark'; readonly day: Day }
  | { readonly kind: 'end' }
  | Abort;
