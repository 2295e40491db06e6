import type { Database } from 'better-sqlite3';
import { prepared } from '../prepared.js';
import { shelvesOf } from './shelves.js';

/** The buckets (see shelves.ts) in which one source's rows as of `edition` can lie. */
function shelvesAsOf(db: Database, source: number, edition: number): number[] {
  const last = prepared(db, "SELECT max(id) FROM main._edition WHERE source = ? AND status <> 'abandoned'")
    .pluck()
    .get(source) as number;
  return shelvesOf(edition, last);
}

/** Fills `_shown`, which every view starts from, for the editions that `_source` says are shown. */
export function refreshShown(db: Database): void {
  db.exec('DELETE FROM _shown');
  const insert = prepared(db, 'INSERT INTO _shown VALUES (?, ?, ?, ?)');
  const sources = prepared(db, 'SELECT id, name, shown_edition FROM _source WHERE shown_edition IS NOT NULL')
    .raw()
    .all();
  for (const [source, name, edition] of sources as Array<[number, string, number]>) {
    for (const shelf of shelvesAsOf(db, source, edition)) insert.run(name, shelf, source, edition);
  }
}
