import type { TableDeclaration } from '../../core/table.js';
import type { FillRow } from './bulk-insert.js';
import type { EditionRef } from './edition-register.js';
import type { PackedWindow } from './packed-result.js';
import { digestOf, unpackRows } from './packed-rows.js';
import type { VersionedTable } from './versioned-table.js';
import type { WindowRegister } from './window-register.js';

/** The rows are not those that their table was declared for. */
export class UndeclaredRows extends Error {}

/** Writes one edition's windows, each to the table of its name. */
export class WindowWriter {
  constructor(
    private readonly ref: EditionRef,
    private readonly declared: readonly TableDeclaration[],
    private readonly tableNamed: (name: string) => VersionedTable,
    private readonly windows: WindowRegister,
    private readonly idOfPlace: (name: string) => number,
  ) {}

  write(window: PackedWindow): void {
    // First, so that a table which does not exist is never registered.
    const declaration = this.declarationOf(window);
    if (!this.register(window)) return;
    const table = this.tableNamed(`_${window.table}`);
    table.replace(this.ref, window.period, window.rows.count, this.filler(table, declaration, window));
  }

  /** Adds to a window that fills in as a first edition loads. Once it is whole, it must be registered. */
  append(window: PackedWindow): void {
    const table = this.tableNamed(`_${window.table}`);
    table.append(this.ref, window.period, window.rows.count, this.filler(table, this.declarationOf(window), window));
  }

  /** Notes that the edition has this window, and says whether it differs from the one registered. */
  register({ table, period, closed, role, rows }: PackedWindow): boolean {
    if (role !== 'provisional') return this.windows.isChanged(`_${table}`, period, digestOf(rows) + Number(closed));
    this.windows.notePreview(`_${table}`, period);
    return true;
  }

  /** Empties every stored window that the edition did not give, but for those of the tables `stillToCome`. */
  removeOthers(stillToCome: readonly TableDeclaration[] = []): void {
    const isDone = (table: string): boolean => !stillToCome.some(({ name }) => table === `_${name}`);
    for (const [name, period] of this.windows.takeMissing(isDone)) {
      this.tableNamed(name).replace(this.ref, period, 0, () => {});
    }
  }

  private declarationOf({ table }: PackedWindow): TableDeclaration {
    const declaration = this.declared.find(({ name }) => name === table);
    if (!declaration) throw new UndeclaredRows('no such table');
    return declaration;
  }

  private filler(table: VersionedTable, { columns }: TableDeclaration, { rows, closed }: PackedWindow): FillRow {
    const given = unpackRows(rows);
    const [found, wanted] = [[...given.keys()], Object.keys(columns)].map((names) => names.sort().join(', '));
    if (rows.count > 0 && found !== wanted) throw new UndeclaredRows(`they have ${found}, not ${wanted}`);
    const readers = table.columns.map((name) => {
      // A column that is no longer declared keeps the past, and gets NULL.
      const read = given.get(name) ?? (() => (name === 'closed' ? Number(closed) : null));
      return columns[name] === 'place' ? (row: number) => this.idOfPlace(String(read(row))) : read;
    });
    return (cells, offset, row) => {
      for (let at = 0; at < readers.length; at++) cells[offset + at] = readers[at](row);
    };
  }
}
