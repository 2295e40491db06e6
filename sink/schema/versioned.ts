import type { Database } from 'better-sqlite3';

// `_shown`, here `s`, lists the edition that each source shows, with each shelf (see shelves.ts) that its rows can be on.

/** SQL for whether a row is valid in the edition that its source shows. */
const holds = (row: string): string =>
  `${row}.source = s.source AND ${row}.since <= s.edition AND (${row}.until IS NULL OR ${row}.until > s.edition)`;

/** For the table that a view lists. After a CROSS JOIN, SQLite keeps `_shown` as the outer loop. */
export const isShown = (row: string): string => `${row}.shelf = s.shelf AND ${holds(row)}`;

/** For a table in which a view looks up one row, whose shelf may be another than that of the row listed. */
export const isAlsoShown = (row: string): string => `${row}.shelf IN (SELECT shelf FROM _shown) AND ${holds(row)}`;

/** The tables whose rows carry the editions between which they hold. */
export function versionedTableNames(db: Database): string[] {
  const names =
    "SELECT substr(name, length('_shown') + 1) FROM sqlite_schema WHERE type = 'view' AND name GLOB '_shown_*'";
  return db.prepare(names).pluck().all() as string[];
}

/** SQL that enters in `_window`, with no digest, each window of a table that has such rows. A week's ranks count as `_week`'s. */
export function listWindows(table: string, condition: string): string {
  return `INSERT OR IGNORE INTO _window
          SELECT DISTINCT source, '${table === '_top_increase' ? '_week' : table}', period, NULL, NULL FROM ${table} WHERE ${condition}`;
}
