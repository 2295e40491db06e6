import type { Database, Statement } from 'better-sqlite3';
import type { Place } from '../../core/result.js';

/** Maps an edition's place numbers to the ids that its source keeps from one edition to the next. */
export class PlaceIds {
  private readonly ids: number[] = [];
  private readonly select: Statement;
  private readonly insert: Statement;

  constructor(
    db: Database,
    private readonly source: number,
  ) {
    this.select = db.prepare('SELECT id FROM _place WHERE source = ? AND name = ?').pluck();
    this.insert = db.prepare('INSERT INTO _place (source, name) VALUES (?, ?)');
  }

  add(places: readonly Place[]): void {
    for (const { name } of places) {
      const known = this.select.get(this.source, name) as number | undefined;
      this.ids.push(known ?? Number(this.insert.run(this.source, name).lastInsertRowid));
    }
  }

  /** Each row's place id, and the rows in the order of those ids: SQLite fills its pages when keys ascend. */
  arrange(places: Int32Array): { readonly ids: Int32Array; readonly order: Int32Array } {
    const ids = new Int32Array(places.length);
    const order = new Int32Array(places.length);
    let lowest = Number.POSITIVE_INFINITY;
    let highest = 0;
    for (let row = 0; row < places.length; row++) {
      ids[row] = this.ids[places[row]];
      order[row] = row;
      lowest = Math.min(lowest, ids[row]);
      highest = Math.max(highest, ids[row]);
    }
    const range = highest - lowest + 1;
    const isDense = places.length > 0 && range <= 16 * places.length;
    if (!isDense) return { ids, order: order.sort((left, right) => ids[left] - ids[right]) };

    const rowById = new Int32Array(range).fill(-1);
    for (let row = 0; row < ids.length; row++) rowById[ids[row] - lowest] = row;
    for (let slot = 0, next = 0; slot < range; slot++) if (rowById[slot] >= 0) order[next++] = rowById[slot];
    return { ids, order };
  }
}
