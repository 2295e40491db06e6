import { createHash } from 'node:crypto';
import type { Cell, ResultRow } from '../../core/result.js';

/** A window's rows by column. Numbers stay binary, since spelling them out would cost more than computing them did. */
export interface PackedRows {
  readonly count: number;
  /** Of an object that has, for each column, its cells or else where they start in `numbers`. */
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

/** Gives a function that reads one column's cells. A column that the rows lack is NULL. */
export function unpackRows({ json, numbers }: PackedRows): (name: string) => (row: number) => Cell {
  const columns = JSON.parse(json) as Partial<Columns>;
  return (name) => {
    const column = columns[name];
    if (typeof column !== 'number') return (row) => column?.[row] ?? null;
    return (row) => (Number.isFinite(numbers[column + row]) ? numbers[column + row] : null);
  };
}
