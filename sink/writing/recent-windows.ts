import type { Cell } from '../../core/result.js';

/** A window's current rows by their keys. Each has its table's cells, and then `since`. */
export type StoredRows = Map<Cell, Cell[]>;

const MAX_CELLS = 600_000;
/** An edition revises several windows, so a larger one would be gone again before the next edition. */
const MAX_CELLS_IN_A_WINDOW = MAX_CELLS / 4;

/**
 * An LRU cache of the stored rows of windows that were rewritten lately. The next edition mostly revises the same ones,
 * and reading them back would be most of its cost.
 */
export class RecentWindows {
  /** The least recently used first. */
  private readonly windows = new Map<string, StoredRows>();
  private cells = 0;

  /** The window is no longer held until it is put back. */
  take(name: string): StoredRows | undefined {
    const rows = this.windows.get(name);
    if (rows) this.cells -= cellsIn(rows);
    this.windows.delete(name);
    return rows;
  }

  hasRoomFor(cells: number): boolean {
    return cells <= MAX_CELLS_IN_A_WINDOW;
  }

  put(name: string, rows: StoredRows): void {
    this.windows.set(name, rows);
    this.cells += cellsIn(rows);
    for (const oldest of this.windows.keys()) {
      if (this.cells <= MAX_CELLS) return;
      this.take(oldest);
    }
  }

  clear(): void {
    this.windows.clear();
    this.cells = 0;
  }
}

function cellsIn(rows: StoredRows): number {
  const [first] = rows.values();
  return 1 + rows.size * (first?.length ?? 0);
}
