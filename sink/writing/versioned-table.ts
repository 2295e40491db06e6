import type { Database, Statement } from 'better-sqlite3';
import type { Cell } from '../../core/result.js';
import { CURRENT_SHELF, shelfOf } from '../schema/shelves.js';
import { BulkInsert, type FillRow } from './bulk-insert.js';
import type { EditionRef } from './edition-register.js';
import type { RecentWindows, StoredRows } from './recent-windows.js';

const VERSIONING_COLUMNS = ['source', 'shelf', 'period', 'since', 'until'];

/** Called for each stored row that changes; `after` is undefined if it is removed. Both start with the cells of `columns`. */
type OnChange = (before: readonly Cell[], after: readonly Cell[] | undefined) => void;

/** Stores a table's windows as differences from what it holds. It learns the columns from the schema. */
export class VersionedTable {
  /** The key columns, then the values. */
  readonly columns: readonly string[];
  private readonly keyWidth: number;
  private readonly insert: BulkInsert;
  private readonly selectWindow: Statement;
  private readonly closeVersion: Statement;
  private readonly remove: Statement;

  constructor(
    db: Database,
    private readonly name: string,
    private readonly recent: RecentWindows,
  ) {
    const own = (db.pragma(`table_info(${name})`) as Array<{ name: string; pk: number }>).filter(
      (column) => !VERSIONING_COLUMNS.includes(column.name),
    );
    const keys = own.filter((column) => column.pk > 0);
    this.columns = own.map((column) => column.name);
    this.keyWidth = keys.length;

    const list = own.map((column) => `"${column.name}"`).join(', ');
    const slots = own.map(() => '?').join(', ');
    const target = `${name} (source, period, until, ${list}, since, shelf)`;
    const inWindow = `source = ? AND shelf = ${CURRENT_SHELF} AND period = ?`;
    const isRow = [inWindow, ...keys.map((key) => `"${key.name}" = ?`)].join(' AND ');
    this.insert = new BulkInsert(db, target, `(@source, @period, NULL, ${slots}, @edition, ${CURRENT_SHELF})`);
    this.selectWindow = db.prepare(`SELECT ${list}, since FROM ${name} WHERE ${inWindow}`).raw();
    this.closeVersion = db.prepare(`UPDATE OR FAIL ${name} SET shelf = ?, until = ? WHERE ${isRow}`);
    this.remove = db.prepare(`DELETE FROM ${name} WHERE ${isRow}`);
  }

  /** Adds rows whose keys the window does not have. */
  append({ source, edition }: EditionRef, period: string | number, rows: number, fill: FillRow): void {
    this.recent.take(this.nameOf(source, period));
    this.insert.run(rows, { source, edition, period }, fill);
  }

  /** Makes these the window's rows. `fill` may be asked for a row more than once. */
  replace(ref: EditionRef, period: string | number, count: number, fill: FillRow, onChange?: OnChange): void {
    const { source, edition } = ref;
    const stored = this.recent.take(this.nameOf(source, period)) ?? this.read(source, period);
    if (stored.size === 0) {
      this.append(ref, period, count, fill);
      return;
    }
    const outdate: OnChange = (before, after) => {
      const [key, since] = [before.slice(0, this.keyWidth), before[this.columns.length] as number];
      // A provisional row of this very edition has no past to keep.
      if (since === edition) this.remove.run(source, period, ...key);
      else this.closeVersion.run(shelfOf(since, edition), edition, source, period, ...key);
      onChange?.(before, after);
    };

    const kept: StoredRows | undefined = this.recent.hasRoomFor(count * this.columns.length) ? new Map() : undefined;
    const incoming: number[] = [];
    const cells = new Array<Cell>(this.columns.length).fill(null);
    for (let row = 0; row < count; row++) {
      fill(cells, 0, row);
      const key = this.keyOf(cells);
      const before = stored.get(key);
      stored.delete(key);
      const isSame = before !== undefined && startsWith(before, cells);
      kept?.set(key, isSame ? before : [...cells, edition]);
      if (isSame) continue;
      incoming.push(row);
      if (before) outdate(before, cells);
    }
    for (const before of stored.values()) outdate(before, undefined);
    this.append(ref, period, incoming.length, (into, offset, at) => fill(into, offset, incoming[at]));
    if (kept) this.recent.put(this.nameOf(source, period), kept);
  }

  private read(source: number, period: string | number): StoredRows {
    const rows: StoredRows = new Map();
    for (const cells of this.selectWindow.all(source, period) as Cell[][]) rows.set(this.keyOf(cells), cells);
    return rows;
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
