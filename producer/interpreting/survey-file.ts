import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { InputFile } from '../fetching/input-file.js';
import { LARGE_FILE_BYTES } from '../limits.js';
import type { Cells } from '../scanning/cells.js';
import type { Header } from '../scanning/header.js';
import { LinesAhead } from '../scanning/lines-ahead.js';
import { RecordScanner, type ScanTarget, type TextPosition } from '../scanning/record-scanner.js';

/** A table within a file, whether or not its layout is known. */
export interface Table {
  readonly input: InputFile;
  /** The content as plain text. */
  readonly path: string;
  readonly sheet?: string;
  readonly delimiter: string;
  readonly header: Header;
  readonly isHeaderUtf8: boolean;
  readonly firstRow: TextPosition;
}

export function scannerOf(
  { path, delimiter, firstRow, input }: Table,
  startsRow: ScanTarget['startsRow'],
): RecordScanner {
  const target = { path, delimiter, from: firstRow, location: input.location, startsRow };
  const isWorthAThread = statSync(path).size > LARGE_FILE_BYTES && availableParallelism() > 1;
  return new RecordScanner(target, isWorthAThread ? new LinesAhead(target) : undefined);
}

/** The records below the header, from a pass of its own over the file. Each is valid until the next. */
export function* recordsOf(table: Table, startsRow?: ScanTarget['startsRow']): Generator<Cells> {
  const scanner = scannerOf(table, startsRow);
  try {
    while (scanner.next()) yield scanner.cells;
  } finally {
    scanner.close();
  }
}

/** Every cell of those columns that is not a plain integer, or all of them, in the records that are wide enough. */
export function* cellsInColumns(
  table: Table,
  columns: readonly number[],
  skipIntegers: boolean,
  leastWidth = table.header.namedWidth,
): Generator<string> {
  for (const cells of recordsOf(table, () => true)) {
    if (cells.count < leastWidth) continue;
    for (const column of columns) {
      if (column >= cells.count) yield '';
      else if (!skipIntegers || Number.isNaN(cells.plainInteger(column))) yield cells.text(column);
    }
  }
}
