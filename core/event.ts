import type { Day } from './calendar.js';
import type { Address, EditionHeader, Marker } from './edition.js';

/** What is known of a series' place, whatever the date. */
export interface PlaceFacts {
  /** The latest. */
  readonly population?: number;
  /** Where it has varied: each day on which it changed, in order, and what it became. */
  readonly populations?: ReadonlyArray<readonly [Day, number]>;
  /** The place sums other places. */
  readonly isTotal?: boolean;
}

/** What a row is about. In a series there is one key for each place. */
export interface RowKey extends PlaceFacts {
  readonly place: string;
  readonly continent?: string;
  readonly age?: string;
  readonly supplier?: string;
  readonly centre?: string;
}

/** Rows by column. Row `i` has the key `dictionary[keys[i]]` and the numbers `measures[m][i]`, NaN if absent. */
export interface RowBatch {
  /** Shared by all batches of an edition's partition; it only grows. */
  readonly dictionary: readonly RowKey[];
  readonly keys: Int32Array;
  readonly measures: readonly Float64Array[];
}

export type EventBody =
  | { readonly kind: 'begin'; readonly header: EditionHeader }
  /** All of a partition's rows for one day, or all its undated rows. */
  | { readonly kind: 'rows'; readonly day: Day | null; readonly batch: RowBatch }
  /** Made by a reader, never written: another processor has taken this partition over. */
  | { readonly kind: 'revoked' }
  | Marker;

export type Event = Address & EventBody;
