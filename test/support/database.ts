import { createHash } from 'node:crypto';
import Sqlite from 'better-sqlite3';
import { expect } from 'vitest';
import { replay } from '../../library/index.js';
import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { newDb } from './files.js';
import { PUBLIC_TABLES } from './tables.js';

/** These depend on how the editions came, not on the last one alone. */
const PROVENANCE = ['edition', 'revision', 'data_issue', 'nowcast', 'nowcast_score', 'outlook', 'rising'];
const RESULT_TABLES = PUBLIC_TABLES.map(({ name }) => name).filter((name) => !PROVENANCE.includes(name));

/** Through a plain connection, as any other program would read it. */
export function select(path, sql, ...parameters) {
  const db = new Sqlite(path, { readonly: true });
  try {
    return db.prepare(sql).all(...parameters);
  } finally {
    db.close();
  }
}

export const column = (path, sql, ...parameters) =>
  select(path, sql, ...parameters).map((row) => Object.values(row)[0]);
export const value = (path, sql, ...parameters) => column(path, sql, ...parameters)[0];

/** Every result table's row count and hash, in one snapshot: equal digests mean equal results, to the bit. */
export function digest(db, asOf = undefined) {
  return withSnapshot({ db, asOf: asOf?.toString() }, (snapshot) =>
    Object.fromEntries(
      RESULT_TABLES.map((table) => {
        const rows = [...snapshot.stream(table).rows];
        return [table, `${rows.length} rows, ${createHash('sha1').update(JSON.stringify(rows)).digest('hex')}`];
      }),
    ),
  );
}

/** Replays inputs that must all load, and returns the database. */
export async function load(inputs, options = {}) {
  const db = options.db ?? newDb();
  const outcomes = await replay(inputs, { ...options, db });
  expect(outcomes.filter(({ kind }) => kind !== 'loaded')).toEqual([]);
  return db;
}

export const freshDigest = async (inputs, options = {}) => digest(await load(inputs, options));
