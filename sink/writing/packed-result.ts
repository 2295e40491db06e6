import type { Day } from '../../core/calendar.js';
import type { DailyAverages, DailyRanks, MergedResult, TableWindow } from '../../core/result.js';
import { type PackedRows, packRows } from './packed-rows.js';

/**
 * One week of `moving_average` and `top_increase`.
 * Row `i` is for the place `places[i]`, and starts at `figures[i * FIGURES_PER_WEEK]`.
 */
export interface PackedWeek {
  readonly kind: 'week';
  readonly monday: Day;
  readonly places: Int32Array;
  readonly figures: Float64Array;
  /** For each ranked place and day: the weekday, the place and its rank. */
  readonly ranks: Int32Array;
  readonly role: TableWindow['role'];
}

/** Its rows are unpacked only if their digest shows that they have changed. */
export interface PackedWindow extends Omit<TableWindow, 'rows'> {
  readonly rows: PackedRows;
}

export function packWindow({ table, period, closed, role, rows }: TableWindow): PackedWindow {
  return { kind: 'window', table, period, closed, role, rows: packRows(rows) };
}

/** A result in the form that crosses to the sink's thread fastest, and that the sink stores. */
export type PackedResult =
  | Exclude<MergedResult, DailyAverages | DailyRanks | TableWindow | { readonly kind: 'watermark' }>
  | ((PackedWeek | PackedWindow) & Pick<MergedResult, 'edition' | 'source' | 'resumeFrom'>);

/** About how much memory it takes. */
export function bytesOf(result: PackedResult): number {
  if (result.kind === 'week') return result.figures.byteLength + result.ranks.byteLength;
  if (result.kind === 'window') return result.rows.json.length + result.rows.numbers.byteLength;
  if (result.kind === 'issues') return 100 * result.issues.length;
  return result.kind === 'places' ? 100 * result.places.length : 0;
}
