import { csvLines } from '../../sink/reading/csv.js';
import { jsonCell } from '../../sink/reading/json.js';
import type { RowStream, SqlValue } from '../../sink/reading/snapshot.js';
import type { Shape, Success } from './question.js';

function bytesOf(cell: SqlValue): number {
  if (cell instanceof Uint8Array) return 2 * cell.length;
  // A huge text is over any cap as it is, and is not worth escaping to find that out.
  return typeof cell === 'string' && cell.length > 2 ** 24 ? cell.length : Buffer.byteLength(jsonCell(cell));
}

/** As many whole rows as the caps allow. */
export function cappedRows({ columns, rows }: RowStream, { format, maxRows, maxBytes }: Shape): Success {
  const kept: SqlValue[][] = [];
  let bytes = 0;
  let isTruncated = false;
  for (const row of rows) {
    bytes += row.reduce<number>((sum, cell) => sum + bytesOf(cell) + 1, 2);
    isTruncated = kept.length === maxRows || bytes > maxBytes;
    if (isTruncated) break;
    kept.push(row);
  }
  if (format === 'csv') return { status: 200, isTruncated, body: [...csvLines({ columns, rows: kept })].join('') };
  const encoded = kept.map((row) => `[${row.map(jsonCell).join(',')}]`).join(',');
  return { status: 200, body: `{"columns":${JSON.stringify(columns)},"rows":[${encoded}],"truncated":${isTruncated}}` };
}
