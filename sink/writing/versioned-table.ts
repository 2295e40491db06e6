import type { Database, Statement } from 'better-sqlite3';
import type { Cell, ResultRow, TableWindow } from '../../core/result.js';
import { BulkInsert } from './bulk-insert.js';
import type { EditionRef } from './edition-ref.js';

const VERSIONING_COLUMNS = ['source', 'until', 'period', 'since'];

/** The tables whose rows carry the editions between which they hold. */
export function versionedTableNames(db: Database): string[] {
  return db
    .prepare(
      `SELECT t.name FROM sqlite_schema t, pragma_table_info(t.name) c
       WHERE t.type = 'table' AND t.name GLOB '_*' AND c.name = 'until'`,
    )
    .pluck()
    .all() as string[];
}

/** Stores a table's windows as differences from what it holds. It learns the columns from the schema. */
export class VersionedTable {
  /** The key columns, then the values. */
  private readonly columns: readonly string[];
  private readonly keyWidth: number;
  private readonly insert: BulkInsert;
  private readonly selectWindow: Statement;
  private readonly selectPeriods: Statement;
  private readonly retire: Statement;
  private readonly remove: Statement;

  constructor(db: Database, name: string) {
    const own = (db.pragma(`table_info(${name})`) as Array<{ name: string; pk: number }>).filter(
      (column) => !VERSIONING_COLUMNS.includes(column.name),
    );
    const keys = own.filter((column) => column.pk > 0).map((column) => column.name);
    this.columns = [...keys, ...own.filter((column) => column.pk === 0).map((column) => column.name)];
    this.keyWidth = keys.length;

    const list = this.columns.join(', ');
    const inWindow = 'source = @source AND until = 0 AND period = @period';
    const oneRow = [inWindow, ...keys.map((key) => `${key} = ?`)].join(' AND ');
    this.insert = new BulkInsert(
      db,
      `${name} (${VERSIONING_COLUMNS.join(', ')}, ${list})`,
      `(@source, 0, @period, @edition, ${this.columns.map(() => '?').join(', ')})`,
    );
    this.selectWindow = db.prepare(`SELECT ${list}, since FROM ${name} WHERE ${inWindow}`).raw();
    this.selectPeriods = db.prepare(`SELECT DISTINCT period FROM ${name} WHERE source = ? AND until = 0`).pluck();
    this.retire = db.prepare(`UPDATE ${name} SET until = @edition WHERE ${oneRow}`);
    this.remove = db.prepare(`DELETE FROM ${name} WHERE ${oneRow}`);
  }

  replaceWindow({ source, edition }: EditionRef, window: Pick<TableWindow, 'period' | 'closed' | 'rows'>): void {
    const shared = { source, edition, period: window.period };
    const closed = window.closed ? 1 : 0;
    const cellOf = (row: ResultRow, column: string): Cell => (column === 'closed' ? closed : row[column]);

    let changed = window.rows;
    const stored = this.selectWindow.all(shared) as Cell[][];
    if (stored.length > 0) {
      const keys = this.columns.slice(0, this.keyWidth);
      const outdated = new Map(stored.map((cells) => [JSON.stringify(cells.slice(0, this.keyWidth)), cells]));
      changed = window.rows.filter((row) => {
        const key = JSON.stringify(keys.map((column) => row[column]));
        const cells = outdated.get(key);
        const isSame = cells !== undefined && this.columns.every((column, at) => cellOf(row, column) === cells[at]);
        if (isSame) outdated.delete(key);
        return !isSame;
      });
      for (const cells of outdated.values()) {
        // A provisional row of this very edition has no past to keep.
        (cells.at(-1) === edition ? this.remove : this.retire).run(shared, ...cells.slice(0, this.keyWidth));
      }
    }
    this.insert.run(changed.length, shared, (cells, offset, row) => {
      for (let at = 0; at < this.columns.length; at++) cells[offset + at] = cellOf(changed[row], this.columns[at]);
    });
  }

  /** Empties every window that the edition did not produce. */
  keepOnly(ref: EditionRef, periods: ReadonlySet<string>): void {
    for (const period of this.selectPeriods.all(ref.source) as string[]) {
      if (!periods.has(period)) this.replaceWindow(ref, { period, closed: true, rows: [] });
    }
  }
}
