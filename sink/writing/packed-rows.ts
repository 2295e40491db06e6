import { createHash } from 'node:crypto';
import type { Cell, ResultRow } from '../../core/result.js';

/** A window's rows by column. Numbers stay binary, since spelling them out would cost more than computing them did. */
export interface PackedRows {
  readonly count: number;
  /** An object that gives each text column's cells, and for each numeric column where its cells start in `numbers`. */
  readonly json: string;
  /** NaN for NULL. */
  readonly numbers: Float64Array;
}

type Columns = Record<string, Cell[] | number>;

/** The rows must all have the same columns. */
export function packRows(rows: readonly ResultRow[]): PackedRows {
  const count = rows.length;
  const columns: Columns = {};
  const numeric: Cell[][] = [];
  for (const name of Object.keys(rows[0] ?? {})) {
    const cells = rows.map((row) => row[name]);
    const hasText = cells.some((cell) => typeof cell === 'string');
    columns[name] = hasText ? cells : numeric.length * count;
    if (!hasText) numeric.push(cells);
  }
  const numbers = new Float64Array(numeric.length * count);
  numeric.forEach((cells, column) => {
    for (let row = 0; row < count; row++) numbers[column * count + row] = (cells[row] ?? Number.NaN) as number;
  });
  return { count, json: JSON.stringify(columns), numbers };
}

export function digestOf({ json, numbers }: PackedRows): string {
  return createHash('sha1').update(json).update(numbers).digest('base64');
}

/** For each column that the rows have, a function that reads its cells. */
export function unpackRows({ json, numbers }: PackedRows): Map<string, (row: number) => Cell> {
  const readerOf =
    (column: Cell[] | number) =>
    (row: number): Cell => {
      if (typeof column !== 'number') return column[row] ?? null;
      return Number.isFinite(numbers[column + row]) ? numbers[column + row] : null;
    };
  return new Map(Object.entries(JSON.parse(json) as Columns).map(([name, column]) => [name, readerOf(column)]));
}
