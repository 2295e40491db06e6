import type { Database, Statement } from 'better-sqlite3';
import { entryOf } from '../../core/collections.js';
import { prepared } from '../prepared.js';
import type { EditionRef } from './edition-register.js';

/**
 * Lists a source's stored windows (one table's rows for one period), each with a digest of its content, so that an edition
 * skips those that it has not changed. A digest is NULL where it is not known, and then the rows themselves are compared.
 */
export class WindowRegister {
  /** By table and period: the stored windows that this edition has not given yet. */
  private readonly unseen = new Map<string, Map<string, string | null>>();
  private readonly record: Statement;
  private readonly remove: Statement;

  constructor(
    db: Database,
    private readonly ref: EditionRef,
  ) {
    const stored = prepared(db, 'SELECT name, period, digest FROM _window WHERE source = ?').raw().all(ref.source);
    for (const [table, period, digest] of stored as Array<[string, string, string | null]>) {
      this.periodsOf(table).set(period, digest);
    }
    this.record = prepared(db, 'INSERT OR REPLACE INTO _window VALUES (?, ?, ?, ?, ?)');
    this.remove = prepared(db, 'DELETE FROM _window WHERE source = ? AND name = ? AND period = ?');
  }

  /** Notes that the edition has this window, and says whether its rows must be written. */
  isChanged(table: string, period: string, digest: string | null): boolean {
    const periods = this.periodsOf(table);
    const isSame = digest !== null && periods.get(period) === digest;
    periods.delete(period);
    if (!isSame) this.record.run(this.ref.source, table, period, this.ref.edition, digest);
    return !isSame;
  }

  /** A provisional window counts as missing, and so is removed at the edition's end, unless a final one replaces it. */
  notePreview(table: string, period: string): void {
    this.periodsOf(table).set(period, null);
  }

  /** Unregisters the stored windows that this edition does not have, and returns them. */
  takeMissing(isWanted: (table: string) => boolean): Array<[table: string, period: string]> {
    const missing = [...this.unseen]
      .filter(([table]) => isWanted(table))
      .flatMap(([table, periods]) => Array.from(periods.keys(), (period): [string, string] => [table, period]));
    for (const [table, period] of missing) {
      this.periodsOf(table).delete(period);
      this.remove.run(this.ref.source, table, period);
    }
    return missing;
  }

  private periodsOf(table: string): Map<string, string | null> {
    return entryOf(this.unseen, table, () => new Map());
  }
}
