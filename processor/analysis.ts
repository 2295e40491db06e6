import type { Observable } from 'rxjs';
import type { Day } from '../core/calendar.js';
import type { Derivation } from '../core/derivation.js';
import type { EditionHeader, SeriesDescription } from '../core/edition.js';
import type { RowKey } from '../core/event.js';
import type { DailyRanks, Finding, Place } from '../core/result.js';
import { isSeries } from '../core/series.js';
import type { TableDeclaration, ViewDeclaration } from '../core/table.js';
import type { DayValues } from './windows/trailing-values.js';

/** One partition's rows for one day. It comes for every day on which any partition has rows. */
export interface DayRows extends DayValues {
  /** NaN for the single batch of a source without dates. */
  readonly day: Day;
  /** Each row's index into `keys`. */
  readonly places: Int32Array;
  /** The first measure: in a daily series, the value. */
  readonly values: Float64Array;
  measure(name: string): Float64Array;
}

export interface PartitionContext {
  readonly header: EditionHeader;
  /** Every key met so far. */
  readonly keys: readonly RowKey[];
}

export interface EditionContext {
  readonly header: EditionHeader;
  /** Every place met so far. */
  readonly places: readonly Place[];
}

/** Each stage is called once per edition, and must emit synchronously and deterministically. */
export interface Analysis {
  readonly tables?: readonly TableDeclaration[];
  readonly views?: readonly ViewDeclaration[];
  /** Which editions the two stages run on. By default, those of every series. */
  appliesTo?(header: EditionHeader): boolean;
  /** Runs on each partition, which holds all the rows of some places. */
  byPlace?(days: Observable<DayRows>, context: PartitionContext): Observable<Finding>;
  /** Runs once, on the merged findings of all partitions. */
  acrossPlaces?(findings: Observable<Finding>, context: EditionContext): Observable<Finding | DailyRanks>;
  /** For what only the stored rows can tell. */
  readonly derivation?: Derivation;
}

export function applicable(analyses: readonly Analysis[], header: EditionHeader): Analysis[] {
  return analyses.filter(({ appliesTo = isSeries }) => appliesTo(header));
}

/** How many days one value covers. Fits and sums over places divide by it, so that they are always per day. */
export function daysPerValue({ cadence, isLevel }: SeriesDescription): number {
  return cadence === 'weekly' && !isLevel ? 7 : 1;
}

export function sourceIs(source: string): (header: EditionHeader) => boolean {
  return (header) => header.source === source;
}
