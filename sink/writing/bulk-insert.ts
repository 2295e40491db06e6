import type { Database, Statement } from 'better-sqlite3';
import { entryOf } from '../../core/collections.js';
import type { Cell } from '../../core/result.js';
import { prepared } from '../prepared.js';

const ROWS_PER_STATEMENT = 100;

/** Writes the cells of one row into `cells`, from `offset` on. */
export type FillRow = (cells: Cell[], offset: number, row: number) => void;

type Shared = Readonly<Record<string, Cell>>;

/** Inserts many rows to a statement, to spread the cost of a call into SQLite. */
export class BulkInsert {
  /** By how many rows each inserts. */
  private readonly statements = new Map<number, Statement>();
  private readonly width: number;

  /** `tuple` is one row of VALUES: `?` for each of its own cells, `@name` for a cell that all rows share. */
  constructor(
    private readonly db: Database,
    private readonly target: string,
    private readonly tuple: string,
  ) {
    this.width = tuple.split('?').length - 1;
  }

  run(rows: number, shared: Shared, fill: FillRow): void {
    let row = 0;
    for (const rowsAtOnce of [ROWS_PER_STATEMENT, 1]) {
      if (rows - row < rowsAtOnce) continue;
      const statement = entryOf(this.statements, rowsAtOnce, () => this.prepare(rowsAtOnce));
      const cells = new Array<Cell>(rowsAtOnce * this.width).fill(null);
      while (rows - row >= rowsAtOnce) {
        for (let offset = 0; offset < cells.length; offset += this.width) fill(cells, offset, row++);
        statement.run(shared, ...cells);
      }
    }
  }

  runRows(rows: readonly (readonly Cell[])[], shared: Shared): void {
    this.run(rows.length, shared, (cells, offset, row) => {
      for (let at = 0; at < this.width; at++) cells[offset + at] = rows[row][at];
    });
  }

  private prepare(rows: number): Statement {
    const tuples = new Array(rows).fill(this.tuple).join(', ');
    // Unlike the default, FAIL needs no statement journal; any error undoes the whole edition anyway.
    return prepared(this.db, `INSERT OR FAIL INTO ${this.target} VALUES ${tuples}`);
  }
}
