import type { InputFile } from '../fetching/input-file.js';
import { readSample } from '../fetching/sample.js';
import type { Layout } from '../layouts/layout.js';
import { ownLayout } from '../layouts/own.js';
import { LAYOUTS } from '../layouts/registry.js';
import { MAX_ROWS_ABOVE_HEADER } from '../limits.js';
import type { ProducerOptions } from '../options/input-options.js';
import { type ColumnNames, Header } from '../scanning/header.js';
import { plainText } from '../scanning/plain-text.js';
import { RecordScanner } from '../scanning/record-scanner.js';
import type { Scratch } from '../scratch.js';
import { lackedBy, lackingColumns, unknownLayout } from './mismatch.js';
import type { Table } from './survey-file.js';

const DELIMITERS = [',', ';', '\t', '|'];

export interface RecognisedFile extends Table {
  readonly source: string;
  /** Its layout has several sources, and neither its name nor the options say which it is. */
  readonly isSourceAssumed: boolean;
  readonly layout: Layout;
}

/** Finds a file's delimiter, header and layout: the first row, under any delimiter, that some layout accepts. */
export async function recognise(input: InputFile, options: ProducerOptions, scratch: Scratch): Promise<RecognisedFile> {
  const path = await plainText(input, scratch, options.encoding ?? input.encoding);
  const own = ownLayout(options);
  const layouts = own ? [own] : LAYOUTS;
  const tried: Table[] = [];
  for (const table of possibleTables(input, path)) {
    const { header } = table;
    const layout = layouts.find((one) => lackedBy(header, one.columns).length === 0 && (one.accepts?.(header) ?? true));
    if (layout) {
      const source = layout.sourceOf ? (options.source ?? layout.sourceOf(input.name)) : layout.source;
      return { ...table, layout, source: source ?? layout.source, isSourceAssumed: source === undefined };
    }
    tried.push(table);
  }
  throw own ? lackingColumns(input, tried, own.columns) : unknownLayout(input, tried);
}

/** Finds the table that has these columns, in a file that is no source. */
export async function findTable(
  input: InputFile,
  columns: readonly ColumnNames[],
  encoding: string | undefined,
  scratch: Scratch,
): Promise<Table> {
  const tried: Table[] = [];
  for (const table of possibleTables(input, await plainText(input, scratch, encoding ?? input.encoding))) {
    if (lackedBy(table.header, columns).length === 0) return table;
    tried.push(table);
  }
  throw lackingColumns(input, tried, columns);
}

function* possibleTables(input: InputFile, path: string): Generator<Table> {
  const sample = readSample(path).toString('latin1');
  const frequencies = DELIMITERS.map((delimiter) => ({ delimiter, count: sample.split(delimiter).length - 1 }));
  const likely = frequencies.filter(({ count }, index) => count > 0 || index === 0).sort((a, b) => b.count - a.count);
  for (const { delimiter } of likely) {
    const scanner = new RecordScanner({ path, location: input.location, delimiter });
    const { cells } = scanner;
    try {
      for (let row = 0; row <= MAX_ROWS_ABOVE_HEADER && scanner.next(); row++) {
        const header = new Header(cells.texts(), cells.line);
        yield {
          input,
          path,
          delimiter,
          header,
          isHeaderUtf8: cells.isUtf8(0, cells.count - 1),
          firstRow: scanner.position,
        };
      }
    } finally {
      scanner.close();
    }
  }
}
