// The table `_shown`, here `s`, lists the edition that each source shows, once for each shelf (see shelves.ts) that its rows
// can be on. Every view starts from it.
import type { Database } from 'better-sqlite3';
import { prepared, selectValue } from '../prepared.js';
import { shelvesOf } from './shelves.js';

export function shelvesAsOf(db: Database, source: number, edition: number): number[] {
  const last = "SELECT max(id) FROM main._edition WHERE source = ? AND status <> 'abandoned'";
  return shelvesOf(edition, selectValue(db, last, source));
}

/** Fills `_shown` for the editions that `_source` says are shown. */
export function refreshShown(db: Database): void {
  db.exec('DELETE FROM _shown');
  const insert = prepared(db, 'INSERT INTO _shown VALUES (?, ?, ?, ?)');
  const sources = prepared(db, 'SELECT id, name, shown_edition FROM _source WHERE shown_edition IS NOT NULL').raw();
  for (const [source, name, edition] of sources.all() as Array<[number, string, number]>) {
    for (const shelf of shelvesAsOf(db, source, edition)) insert.run(name, shelf, source, edition);
  }
}

/** SQL for whether a row is valid in the edition that its source shows. */
const holds = (row: string): string =>
  `${row}.source = s.source AND ${row}.since <= s.edition AND (${row}.until IS NULL OR ${row}.until > s.edition)`;

/** For a view's main table. After a CROSS JOIN, SQLite keeps `_shown` as the outer loop. */
export const isShown = (row: string): string => `${row}.shelf = s.shelf AND ${holds(row)}`;

/** For a table that is joined to the main one. Its row may be on another shelf than the main table's row. */
export const isAlsoShown = (row: string): string => `${row}.shelf IN (SELECT shelf FROM _shown) AND ${holds(row)}`;

/** The tables that keep every edition's rows, each with the range of editions in which it is valid. */
export function versionedTableNames(db: Database): string[] {
  const names =
    "SELECT substr(name, length('_shown') + 1) FROM sqlite_schema WHERE type = 'view' AND name GLOB '_shown_*'";
  return db.prepare(names).pluck().all() as string[];
}

/** SQL that lists in `_window`, with no digest, the periods in which rows meet `condition`. Ranks share their week's entry. */
export function listWindows(table: string, condition: string): string {
  return `INSERT OR IGNORE INTO _window
          SELECT DISTINCT source, '${table === '_top_increase' ? '_week' : table}', period, NULL, NULL FROM ${table} WHERE ${condition}`;
}
