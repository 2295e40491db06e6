import type { Cell, ResultRow } from '../../../core/result.js';
import type { Fields } from '../fields.js';

/** A window's rows, which all have the same columns, without the names repeated in each. */
export function columnsOf(rows: readonly ResultRow[]): Fields {
  return Object.fromEntries(Object.keys(rows[0] ?? {}).map((name) => [name, rows.map((row) => row[name])]));
}

export function rowsOf(columns: Readonly<Record<string, readonly Cell[]>>): ResultRow[] {
  let rows: Array<Record<string, Cell>> | undefined;
  for (const [name, cells] of Object.entries(columns)) {
    rows ??= cells.map(() => ({}));
    if (cells.length !== rows.length) throw new Error('its columns differ in length');
    for (let row = 0; row < rows.length; row++) rows[row][name] = cells[row];
  }
  return rows ?? [];
}
