import { RecordScanner } from '../scanning/record-scanner.js';
import type { RecognisedFile } from './recognise.js';

/** Every cell of those columns that is not a plain integer, or all of them, from a pass of its own over the file. */
export function* cellsInColumns(
  file: RecognisedFile,
  columns: readonly number[],
  skipIntegers: boolean,
): Generator<string> {
  const { path, delimiter, firstRow, input, header } = file;
  const scanner = new RecordScanner({
    path,
    delimiter,
    from: firstRow,
    location: input.location,
    startsRow: () => true,
  });
  const { cells } = scanner;
  try {
    while (scanner.next()) {
      if (cells.count < header.namedWidth) continue;
      for (const column of columns) {
        if (column >= cells.count) yield '';
        else if (!skipIntegers || Number.isNaN(cells.plainInteger(column))) yield cells.text(column);
      }
    }
  } finally {
    scanner.close();
  }
}
