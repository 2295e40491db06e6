import { hash } from 'node:crypto';
import type { Cell, ResultRow, TableWindow } from '../../core/result.js';
import type { FillRow } from './bulk-insert.js';
import type { EditionRef } from './edition-ref.js';
import type { PackedWindow } from './packed-result.js';
import type { PlaceIds } from './place-ids.js';
import type { Column, VersionedTable } from './versioned-table.js';
import type { WindowRegister } from './window-register.js';

/** Writes one edition's windows, each to the table of its name, matching the rows' keys with its columns. */
export class WindowWriter {
  constructor(
    private readonly ref: EditionRef,
    private readonly tableNamed: (name: string) => VersionedTable,
    private readonly windows: WindowRegister,
    private readonly places: PlaceIds,
  ) {}

  write(window: PackedWindow | TableWindow): void {
    const { period, closed } = window;
    const name = `_${window.table}`;
    // First, so that a table which does not exist is never entered in the register.
    const table = this.tableNamed(name);
    const json = 'json' in window ? window.json : JSON.stringify(window.rows);
    if (window.role === 'provisional') this.windows.notePreview(name, period);
    else if (!this.windows.isChanged(name, period, `${hash('sha1', json, 'base64')}${Number(closed)}`)) return;

    const rows = 'json' in window ? (JSON.parse(json) as ResultRow[]) : window.rows;
    table.replace(this.ref, period, rows.length, this.filler(table, rows, closed));
  }

  /** Adds to a window that fills in as a first edition loads. */
  append({ table: name, period, closed, rows }: TableWindow): void {
    const table = this.tableNamed(`_${name}`);
    table.append(this.ref, period, rows.length, this.filler(table, rows, closed));
  }

  /** Empties every stored window that the edition did not give. */
  removeOthers(): void {
    for (const [name, period] of this.windows.takeMissing(() => true)) {
      this.tableNamed(name).replace(this.ref, period, 0, () => {});
    }
  }

  private filler(table: VersionedTable, rows: readonly ResultRow[], closed: boolean): FillRow {
    const readers = table.columns.map((column) => this.readerOf(column, closed));
    return (cells, offset, row) => {
      for (let at = 0; at < readers.length; at++) cells[offset + at] = readers[at](rows[row]);
    };
  }

  private readerOf({ name, type }: Column, closed: boolean): (row: ResultRow) => Cell {
    if (name === 'closed') return () => Number(closed);
    const isPlaceId = (name === 'place' || name === 'region') && type === 'INTEGER';
    return (row) => {
      const cell = row[name] ?? null;
      return isPlaceId && typeof cell === 'string' ? this.places.idOf(cell) : cell;
    };
  }
}
