import type { Database, Statement } from 'better-sqlite3';
import type { Cell } from '../../core/result.js';
import { CURRENT_SHELF, shelfOf } from '../schema/shelves.js';
import { BulkInsert, type FillRow } from './bulk-insert.js';
import type { EditionRef } from './edition-ref.js';

const VERSIONING_COLUMNS = ['source', 'shelf', 'period', 'since', 'until'];

export interface Column {
  readonly name: string;
  readonly type: string;
}

/** A row that was stored, and what it has become, if it is still there. Both start with the cells of `columns`. */
export type Change = readonly [before: readonly Cell[], after: readonly Cell[] | undefined];

/** The tables whose rows carry the editions between which they hold. */
export function versionedTableNames(db: Database): string[] {
  return db
    .prepare(
      "SELECT substr(name, length('_shown') + 1) FROM sqlite_schema WHERE type = 'view' AND name GLOB '_shown_*'",
    )
    .pluck()
    .all() as string[];
}

/** Stores a table's windows as differences from what it holds. It learns the columns from the schema. */
export class VersionedTable {
  /** The key columns, then the values. */
  readonly columns: readonly Column[];
  private readonly keyWidth: number;
  private readonly insert: BulkInsert;
  private readonly shelve: BulkInsert;
  private readonly selectWindow: Statement;
  private readonly remove: Statement;

  constructor(db: Database, name: string) {
    const own = (db.pragma(`table_info(${name})`) as Array<Column & { pk: number }>).filter(
      (column) => !VERSIONING_COLUMNS.includes(column.name),
    );
    const keys = own.filter((column) => column.pk > 0);
    this.columns = own;
    this.keyWidth = keys.length;

    const list = own.map((column) => column.name).join(', ');
    const slots = own.map(() => '?').join(', ');
    const target = `${name} (source, period, until, ${list}, since, shelf)`;
    const inWindow = `source = @source AND shelf = ${CURRENT_SHELF} AND period = @period`;
    this.insert = new BulkInsert(db, target, `(@source, @period, NULL, ${slots}, @edition, ${CURRENT_SHELF})`);
    this.shelve = new BulkInsert(db, target, `(@source, @period, @edition, ${slots}, ?, ?)`);
    this.selectWindow = db.prepare(`SELECT ${list}, since FROM ${name} WHERE ${inWindow}`).raw();
    this.remove = db.prepare(
      `DELETE FROM ${name} WHERE ${[inWindow, ...keys.map((key) => `${key.name} = ?`)].join(' AND ')}`,
    );
  }

  /** The current rows of a window. Each has the cells of `columns`, and then `since`. */
  rowsOf({ source }: EditionRef, period: string | number): Cell[][] {
    return this.selectWindow.all({ source, period }) as Cell[][];
  }

  /** Adds rows whose keys the window does not have. */
  append({ source, edition }: EditionRef, period: string | number, rows: number, fill: FillRow): void {
    this.insert.run(rows, { source, edition, period }, fill);
  }

  /** Makes these the window's rows, and returns the stored ones that this changed or removed. */
  replace(ref: EditionRef, period: string | number, rows: number, fill: FillRow): Change[] {
    const stored = this.rowsOf(ref, period);
    if (stored.length === 0) {
      this.append(ref, period, rows, fill);
      return [];
    }
    const unmatched = new Map(stored.map((cells) => [this.keyOf(cells), cells]));
    const incoming: Cell[][] = [];
    const changes: Change[] = [];
    for (let row = 0; row < rows; row++) {
      const cells: Cell[] = [];
      fill(cells, 0, row);
      const key = this.keyOf(cells);
      const before = unmatched.get(key);
      unmatched.delete(key);
      if (before && cells.every((cell, at) => cell === before[at])) continue;
      incoming.push(cells);
      if (before) changes.push([before, cells]);
    }
    for (const before of unmatched.values()) changes.push([before, undefined]);

    const shared = { source: ref.source, edition: ref.edition, period };
    const past: Cell[][] = [];
    for (const [before] of changes) {
      this.remove.run(shared, ...before.slice(0, this.keyWidth));
      const since = before[this.columns.length] as number;
      // A provisional row of this very edition has no past to keep.
      if (since !== ref.edition) past.push([...before, shelfOf(since, ref.edition)]);
    }
    this.shelve.runRows(past, shared);
    this.insert.runRows(incoming, shared);
    return changes;
  }

  private keyOf(cells: readonly Cell[]): Cell {
    return this.keyWidth === 1 ? cells[0] : cells.slice(0, this.keyWidth).join('\0');
  }
}
