import type { RowStream, SqlValue } from './snapshot.js';

/** What a spreadsheet takes for the start of a formula. */
const FORMULA_START = /^(\s*[=+\-@]|[\t\r])/;
const PLAIN_NUMBER = /^-\d+(\.\d+)?$/;

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

function csvCell(value: SqlValue): string {
  if (value === null) return '';
  if (value instanceof Uint8Array) return hexOf(value);
  if (typeof value !== 'string') return String(value);
  const text = FORMULA_START.test(value) && !PLAIN_NUMBER.test(value) ? `'${value}` : value;
  // Semicolons and tabs are quoted too: a spreadsheet that splits on them would start a new cell there.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The rows as lines of CSV, at full precision. Text that a spreadsheet would run gets a leading apostrophe. */
export function* csvLines({
  columns,
  rows,
}: Pick<RowStream, 'columns'> & { readonly rows: Iterable<readonly SqlValue[]> }): Generator<string> {
  yield `${columns.map(csvCell).join(',')}\n`;
  for (const row of rows) yield `${row.map(csvCell).join(',')}\n`;
}
