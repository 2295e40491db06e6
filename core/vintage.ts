import type { Day } from './calendar.js';
import type { Cadence, SeriesDescription } from './edition.js';

/** How the recent past of a series is counted. */
export interface Steps {
  /** The days from one value to the next. A value's lag is its steps before an edition's last day. */
  readonly days: number;
  readonly perWeek: number;
  /** The lag at which a value counts as settled. */
  readonly horizon: number;
}

const STEPS: Readonly<Record<Cadence, Steps>> = {
  daily: { days: 1, perWeek: 7, horizon: 14 },
  weekly: { days: 7, perWeek: 1, horizon: 4 },
};

/** The last edition that has a given last day. */
export interface Vintage {
  readonly edition: number;
  readonly lastDay: Day;
  /** For each place's id, its latest values by lag, NaN where it has none. They reach back to all that settle here. */
  readonly values: ReadonlyMap<number, Float64Array>;
}

export type Estimate = {
  readonly place: number;
  readonly lag: number;
  readonly day: Day;
  readonly reported: number;
  readonly estimate: number;
  readonly low: number | null;
  readonly high: number | null;
};

/** Sums over the estimates of one place and lag that have settled. */
export type Score = Record<
  'place' | 'lag' | 'cases' | 'bands' | 'covered' | 'settled' | 'reported_error' | 'estimate_error',
  number
>;

/** Estimates, and the vintages that say where their values settled. */
export interface Trial {
  readonly estimates: readonly Estimate[];
  readonly vintages: readonly Vintage[];
}

/** Vintages are always in the order of their last days. */
export interface Nowcaster {
  /** How many vintages `estimate` can use. */
  readonly memory: number;
  /** For the last of the vintages. */
  estimate(vintages: readonly Vintage[], series: SeriesDescription): Estimate[];
  /** The scores with one trial taken out and another put in. */
  rescore(scores: readonly Score[], removed: Trial, added: Trial, series: SeriesDescription): Score[];
}

export const stepsOf = ({ cadence = 'daily' }: SeriesDescription): Steps => STEPS[cadence];
