import { hexOf } from './csv.js';
import type { RowStream, SqlValue } from './snapshot.js';

export function jsonCell(value: SqlValue): string {
  if (typeof value === 'bigint') return String(value);
  return JSON.stringify(value instanceof Uint8Array ? hexOf(value) : value);
}

/** A name that repeats, as in a join, gets `:1`, `:2`…, so that no column is lost from an object. */
export function distinctNames(columns: readonly string[]): string[] {
  const names: string[] = [];
  for (const column of columns) {
    let name = column;
    for (let copy = 1; names.includes(name); copy++) name = `${column}:${copy}`;
    names.push(name);
  }
  return names;
}

/** The rows as a JSON array of objects, one to a line, at full precision. */
export function* jsonLines({ columns, rows }: RowStream): Generator<string> {
  const keys = distinctNames(columns).map((name) => JSON.stringify(name));
  let opening = '[\n';
  for (const row of rows) {
    yield `${opening}{${row.map((cell, at) => `${keys[at]}:${jsonCell(cell)}`).join(',')}}`;
    opening = ',\n';
  }
  yield opening === '[\n' ? '[]\n' : '\n]\n';
}
