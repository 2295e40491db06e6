import { isPlaceId } from '../schema/v2/versioned.js';
import type { FillRow } from './bulk-insert.js';
import type { EditionRef } from './edition-ref.js';
import type { PackedWindow } from './packed-result.js';
import { digestOf, unpackRows } from './packed-rows.js';
import type { PlaceIds } from './place-ids.js';
import type { VersionedTable } from './versioned-table.js';
import type { WindowRegister } from './window-register.js';

/** Writes one edition's windows, each to the table of its name, matching the rows' keys with its columns. */
export class WindowWriter {
  constructor(
    private readonly ref: EditionRef,
    private readonly tableNamed: (name: string) => VersionedTable,
    private readonly windows: WindowRegister,
    private readonly places: PlaceIds,
  ) {}

  write(window: PackedWindow): void {
    // First, so that a table which does not exist is never entered in the register.
    const table = this.tableNamed(`_${window.table}`);
    if (this.enter(window)) table.replace(this.ref, window.period, window.rows.count, this.filler(table, window));
  }

  /** Adds to a window that fills in as a first edition loads. Once it is whole, it must be entered. */
  append(window: PackedWindow): void {
    const table = this.tableNamed(`_${window.table}`);
    table.append(this.ref, window.period, window.rows.count, this.filler(table, window));
  }

  /** Notes that the edition has this window, and says whether it differs from the one registered. */
  enter({ table, period, closed, role, rows }: PackedWindow): boolean {
    if (role !== 'provisional') return this.windows.isChanged(`_${table}`, period, digestOf(rows) + Number(closed));
    this.windows.notePreview(`_${table}`, period);
    return true;
  }

  /** Empties every stored window that the edition did not give. */
  removeOthers(): void {
    for (const [name, period] of this.windows.takeMissing(() => true)) {
      this.tableNamed(name).replace(this.ref, period, 0, () => {});
    }
  }

  private filler(table: VersionedTable, { rows, closed }: PackedWindow): FillRow {
    const columnNamed = unpackRows(rows);
    const readers = table.columns.map((column) => {
      const read = column.name === 'closed' ? () => Number(closed) : columnNamed(column.name);
      if (!isPlaceId(column)) return read;
      return (row: number) => {
        const place = read(row);
        return typeof place === 'string' ? this.places.idOf(place) : place;
      };
    });
    return (cells, offset, row) => {
      for (let at = 0; at < readers.length; at++) cells[offset + at] = readers[at](row);
    };
  }
}
