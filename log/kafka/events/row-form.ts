import type { Day } from '../../../core/calendar.js';
import type { RowBatch } from '../../../core/event.js';
import type { Fields } from '../fields.js';
import type { Payload } from '../record.js';

/** Collects the rows of one day from its records. */
export interface RowGatherer {
  add(kind: string | undefined, fields: Fields): void;
  /** The rows since the last call. */
  take(): RowBatch;
}

/** One way to put the rows of an edition's partition in records. `names` are those of the edition's measures. */
export interface RowForm {
  encoder(names: readonly string[]): (day: Day | null, batch: RowBatch) => Payload[];
  gatherer(names: readonly string[]): RowGatherer;
}
