import type { ReadingOptions } from '../options.js';
import type { EditionRows } from '../ordering/edition-rows.js';
import type { Cells } from './cells.js';
import type { RecognisedFile } from './recognise.js';
import type { RowLedger } from './row-ledger.js';

export interface ReadingContext {
  readonly file: RecognisedFile;
  readonly options: ReadingOptions;
  readonly ledger: RowLedger;
  readonly rows: EditionRows;
}

/** Turns the records of one file into rows. */
export interface RowReader {
  read(cells: Cells): void;
  /** Notes what could only be known once every record was read. */
  finish(): void;
}
