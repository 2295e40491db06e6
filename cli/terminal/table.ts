import stringWidth from 'string-width';
import { hexOf } from '../../sink/reading/csv.js';
import type { RowStream, SqlValue } from '../../sink/reading/snapshot.js';
import { printable } from './printable.js';

/** Columns are sized on this many rows, so that the rest can stream. A wider cell after them widens its column. */
const SAMPLE_ROWS = 1000;

interface Column {
  readonly isNumeric: boolean;
  readonly decimals: number;
  width: number;
}

function decimalsFor(numbers: readonly number[]): number {
  if (numbers.every(Number.isInteger)) return 0;
  const magnitudes = numbers.filter(Boolean).map(Math.abs);
  return magnitudes.sort((a, b) => a - b)[magnitudes.length >> 1] >= 1 ? 2 : 4;
}

function format(value: SqlValue, decimals: number): string {
  if (value === null) return '';
  if (value instanceof Uint8Array) return hexOf(value);
  if (typeof value !== 'number') return printable(String(value));
  const fixed = value.toFixed(decimals || (Number.isInteger(value) ? 0 : 2));
  return value !== 0 && Number(fixed) === 0 ? value.toExponential(1) : fixed;
}

/** The rows as an aligned table, with numbers rounded for reading. */
export function* tableLines({ columns: names, rows }: RowStream): Generator<string> {
  const remaining = rows[Symbol.iterator]();
  try {
    const sample: SqlValue[][] = [];
    let next = remaining.next();
    for (; !next.done && sample.length < SAMPLE_ROWS; next = remaining.next()) sample.push(next.value);

    const columns = names.map((name, at): Column => {
      const values = sample.map((row) => row[at]).filter((value) => value !== null);
      const decimals = decimalsFor(values.filter((value) => typeof value === 'number'));
      const isNumeric = values.every((value) => typeof value === 'number' || typeof value === 'bigint');
      const width = Math.max(...[name, ...values].map((value) => stringWidth(format(value, decimals))));
      return { isNumeric: isNumeric && values.length > 0, decimals, width };
    });
    const line = (row: readonly SqlValue[]): string => {
      const cells = columns.map((column, at) => {
        const text = format(row[at], column.decimals);
        const width = stringWidth(text);
        column.width = Math.max(column.width, width);
        const padding = ' '.repeat(column.width - width);
        return column.isNumeric ? padding + text : text + padding;
      });
      return `${cells.join('  ').trimEnd()}\n`;
    };

    yield line(names);
    yield line(columns.map(({ width }) => '-'.repeat(width)));
    for (const row of sample) yield line(row);
    for (; !next.done; next = remaining.next()) yield line(next.value);
  } finally {
    remaining.return?.();
  }
}

export function tableOf(columns: readonly string[], rows: SqlValue[][]): Iterable<string> {
  return tableLines({ columns, rows });
}
