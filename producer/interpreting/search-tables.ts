import { listed } from '../../core/wording.js';
import type { InputFile } from '../fetching/input-file.js';
import { readSample } from '../fetching/sample.js';
import { MAX_ROWS_ABOVE_HEADER } from '../limits.js';
import type { FileSettings } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import { type ColumnNames, Header } from '../scanning/header.js';
import { type PlainText, plainTexts } from '../scanning/plain-text.js';
import { RecordScanner } from '../scanning/record-scanner.js';
import type { Scratch } from '../scratch.js';
import type { Table } from './survey-file.js';

const DELIMITERS = [',', ';', '\t', '|'];

interface Search extends Pick<FileSettings, 'encoding' | 'sheet' | 'headerless'> {
  /** Those that the user named. A number among them may be a position. */
  readonly columns: readonly ColumnNames[];
}

/** Tries each of a file's first rows as the header, and gives the first table that fits, or else all that it tried. */
export async function searchTables(
  input: InputFile,
  search: Search,
  fits: (table: Table) => boolean,
  scratch: Scratch,
): Promise<{ readonly table: Table | undefined; readonly tried: readonly Table[] }> {
  const texts = await plainTexts(input, scratch, search.encoding ?? input.encoding);
  const [found, tried]: Table[][] = [[], []];
  for (const text of chosenSheets(texts, search.sheet, input)) {
    for (const table of possibleTables(input, text, search)) {
      (fits(table) ? found : tried).push(table);
      if (found.at(-1) === table) break;
    }
  }
  if (found.length < 2) return { table: found[0], tried };
  throw new Refusal(
    input.location,
    `its sheets ${sheetNames(found)} each have the needed columns. Pick one with --sheet`,
  );
}

function sheetNames(sheets: ReadonlyArray<{ readonly sheet?: string }>): string {
  return listed(
    sheets.map(({ sheet }) => `"${sheet}"`),
    20,
  );
}

function chosenSheets(texts: readonly PlainText[], wanted: string | undefined, input: InputFile): readonly PlainText[] {
  if (wanted === undefined || texts[0]?.sheet === undefined) return texts;
  // Excel lets no two sheets differ in letter case alone.
  const chosen = texts.filter(({ sheet }) => sheet?.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (chosen.length > 0) return chosen;
  throw new Refusal(input.location, `it has no sheet "${wanted}" for --sheet, only ${sheetNames(texts)}`);
}

function likelyDelimiters(path: string): string[] {
  const sample = readSample(path).toString('latin1');
  return DELIMITERS.map((delimiter) => ({ delimiter, count: sample.split(delimiter).length - 1 }))
    .filter(({ count }, index) => count > 0 || index === 0)
    .sort((one, other) => other.count - one.count)
    .map(({ delimiter }) => delimiter);
}

function* possibleTables(input: InputFile, text: PlainText, { columns, headerless }: Search): Generator<Table> {
  const { path, sheet } = text;
  const positions = columns.flat().filter((name) => /^[1-9]\d*$/.test(name));
  for (const delimiter of text.delimiter ?? likelyDelimiters(path)) {
    const scanner = new RecordScanner({ path, location: input.location, delimiter });
    const { cells } = scanner;
    try {
      for (let row = 0, start = scanner.position; row <= MAX_ROWS_ABOVE_HEADER && scanner.next(); row++) {
        const names = cells.texts();
        // A title has one cell, though a spreadsheet pads it to the table's width.
        const usable = names.filter(Boolean).length >= Math.min(2, columns.length) ? positions : [];
        const numbered = names.map((name, column) => (name === '' ? '' : String(column + 1)));
        yield {
          input,
          path,
          sheet,
          delimiter,
          header: new Header(headerless ? numbered : names, cells.line, usable),
          isHeaderUtf8: cells.isUtf8(0, cells.count - 1),
          firstRow: headerless ? start : scanner.position,
        };
        start = scanner.position;
      }
    } finally {
      scanner.close();
    }
  }
}
