import type { ProducerOptions } from '../options/input-options.js';
import type { Cells } from '../scanning/cells.js';
import type { RecognisedFile } from './recognise.js';
import type { RowCollector } from './row-collector.js';
import type { RowLedger } from './row-ledger.js';
import type { Spelling } from './spelling.js';

export interface ReadingContext {
  readonly file: RecognisedFile;
  readonly options: ProducerOptions;
  readonly ledger: RowLedger;
  readonly rows: RowCollector;
  readonly spelling: Spelling;
}

/** Turns the records of one file into rows. */
export interface RowReader {
  read(cells: Cells): void;
  /** Notes what could only be known once every record was read. */
  finish(): void;
}
