import type { Day } from './calendar.js';
import type { EditionHeader } from './edition.js';
import type { TableWindow } from './result.js';
import type { Nowcaster } from './vintage.js';

/** One stored value of a place that is among its edition's steepest. */
export interface ContinentValue {
  readonly day: Day;
  readonly continent: string;
  readonly value: number;
}

export interface RegionCoverage {
  readonly month: string;
  readonly region: string;
  readonly doses_per_100: number;
  readonly closed: number;
}

/** Pure functions of stored rows. The sink runs them in the transaction that finishes an edition. */
export interface Derivations {
  continentWeeks(valuesInDateOrder: readonly ContinentValue[], header: EditionHeader): TableWindow[];
  readonly nowcaster: Nowcaster;
  coverageClusters(coverage: readonly RegionCoverage[]): TableWindow[];
}
