import type { Day } from '../../core/calendar.js';
import type { DailyAverages, DailyRanks, MergedResult, TableWindow } from '../../core/result.js';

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

/** A window whose rows are JSON, which is parsed only if its digest shows that it has changed. */
export interface PackedWindow extends Omit<TableWindow, 'rows'> {
  readonly json: string;
}

/** A result in the form that crosses to the sink's thread fastest, and that the sink stores. */
export type PackedResult =
  | Exclude<MergedResult, DailyAverages | DailyRanks | TableWindow | { readonly kind: 'watermark' }>
  | ((PackedWeek | PackedWindow) & Pick<MergedResult, 'edition' | 'source' | 'resumeFrom'>);
