import { Failure } from '../../core/failure.js';
import { listed, shortened } from '../../core/wording.js';
import { hexOf } from '../../sink/reading/csv.js';
import { distinctNames } from '../../sink/reading/json.js';
import type { Snapshot, SqlValue } from '../../sink/reading/snapshot.js';
import type { WatchedRow } from './message.js';

export interface KeyedResult {
  readonly key: readonly string[];
  /** By the JSON of their keys, in the query's order. */
  readonly rows: ReadonlyMap<string, WatchedRow>;
}

export interface Changes {
  readonly added: WatchedRow[];
  readonly changed: Array<{ readonly before: WatchedRow; readonly after: WatchedRow }>;
  readonly removed: WatchedRow[];
}

/** What JSON cannot hold exactly becomes text. */
function cellOf(value: SqlValue): WatchedRow[string] {
  if (value instanceof Uint8Array) return hexOf(value);
  return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)) ? String(value) : value;
}

/** Without `givenKey`, a table has its own key, and a query all of its columns. */
export function readKeyed(snapshot: Snapshot, query: string, givenKey: readonly string[]): KeyedResult {
  const stream = snapshot.stream(query);
  const columns = distinctNames(stream.columns);
  const table = snapshot.tables.find(({ name }) => name === query.trim().toLowerCase());
  const key = (givenKey.length > 0 ? givenKey : (table?.key ?? columns)).map((wanted) => {
    const column =
      columns.find((name) => name === wanted) ?? columns.find((name) => name.toLowerCase() === wanted.toLowerCase());
    if (column === undefined) throw new Failure(`--key: the result has no column ${wanted}; it has ${listed(columns)}`);
    return column;
  });
  const rows = new Map<string, WatchedRow>();
  for (const cells of stream.rows) {
    const row = Object.fromEntries(columns.map((name, at) => [name, cellOf(cells[at])]));
    const id = JSON.stringify(key.map((name) => row[name]));
    if (rows.has(id)) {
      throw new Failure(
        `two rows have the key ${shortened(id, 100)} (${key.join(', ')}). Name the columns that tell rows apart with --key, or SELECT DISTINCT`,
      );
    }
    rows.set(id, row);
  }
  return { key, rows };
}

export function changesBetween(before: KeyedResult['rows'], after: KeyedResult['rows']): Changes {
  const changes: Changes = { added: [], changed: [], removed: [] };
  for (const [id, row] of after) {
    const old = before.get(id);
    if (!old) changes.added.push(row);
    else if (Object.keys({ ...old, ...row }).some((name) => old[name] !== row[name]))
      changes.changed.push({ before: old, after: row });
  }
  for (const [id, row] of before) if (!after.has(id)) changes.removed.push(row);
  return changes;
}
