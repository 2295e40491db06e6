import type { Database, Statement } from 'better-sqlite3';
import type { Cell } from '../../core/result.js';
import { CURRENT_SHELF, shelfOf } from '../schema/shelves.js';
import { BulkInsert, type FillRow } from './bulk-insert.js';
import type { EditionRef } from './edition-ref.js';
import type { RecentWindows, StoredRows } from './recent-windows.js';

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

  constructor(
    db: Database,
    private readonly name: string,
    private readonly recent: RecentWindows,
  ) {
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

  /** Adds rows whose keys the window does not have. */
  append({ source, edition }: EditionRef, period: string | number, rows: number, fill: FillRow): void {
    this.recent.take(this.nameOf(source, period));
    this.insert.run(rows, { source, edition, period }, fill);
  }

  /** Makes these the window's rows, and returns the stored ones that this changed or removed. */
  replace(ref: EditionRef, period: string | number, count: number, fill: FillRow): Change[] {
    const { source, edition } = ref;
    const stored = this.recent.take(this.nameOf(source, period)) ?? this.read(source, period);
    if (stored.size === 0) {
      this.append(ref, period, count, fill);
      return [];
    }
    const rows: StoredRows = new Map();
    const incoming: Cell[][] = [];
    const changes: Change[] = [];
    const cells = new Array<Cell>(this.columns.length).fill(null);
    for (let row = 0; row < count; row++) {
      fill(cells, 0, row);
      const key = this.keyOf(cells);
      const before = stored.get(key);
      stored.delete(key);
      const after = before && startsWith(before, cells) ? before : [...cells, edition];
      rows.set(key, after);
      if (after !== before) incoming.push(after);
      if (after !== before && before) changes.push([before, after]);
    }
    for (const before of stored.values()) changes.push([before, undefined]);

    const shared = { source, edition, period };
    const past: Cell[][] = [];
    for (const [before] of changes) {
      this.remove.run(shared, ...before.slice(0, this.keyWidth));
      const since = before[this.columns.length] as number;
      // A provisional row of this very edition has no past to keep.
      if (since !== edition) past.push([...before, shelfOf(since, edition)]);
    }
    this.shelve.runRows(past, shared);
    this.insert.runRows(incoming, shared);
    this.recent.put(this.nameOf(source, period), rows);
    return changes;
  }

  private read(source: number, period: string | number): StoredRows {
    return new Map((this.selectWindow.all({ source, period }) as Cell[][]).map((cells) => [this.keyOf(cells), cells]));
  }

  private nameOf(source: number, period: string | number): string {
    return `${this.name} ${source} ${period}`;
  }

  private keyOf(cells: readonly Cell[]): Cell {
    let key = this.keyWidth > 0 ? cells[0] : '';
    for (let at = 1; at < this.keyWidth; at++) key = `${key}\0${cells[at]}`;
    return key;
  }
}

function startsWith(row: readonly Cell[], cells: readonly Cell[]): boolean {
  for (let at = 0; at < cells.length; at++) if (row[at] !== cells[at]) return false;
  return true;
}
