import type { Database, Statement } from 'better-sqlite3';
import { entryOf } from '../core/collections.js';

const statements = new WeakMap<Database, Map<string, Statement>>();

/** Compiles SQL once for each connection. For a small edition, compiling would take longer than running. */
export function prepared(db: Database, sql: string): Statement {
  const known = statements.get(db) ?? new Map<string, Statement>();
  statements.set(db, known);
  return entryOf(known, sql, () => db.prepare(sql));
}

/** The first cell of the first row, or undefined if there is no row. */
export function selectValue<Value>(db: Database, sql: string, ...parameters: unknown[]): Value {
  const statement = prepared(db, sql).pluck();
  return statement.get(...parameters) as Value;
}
