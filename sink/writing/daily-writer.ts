import type { Database, Statement } from 'better-sqlite3';
import { type Day, dateOf } from '../../core/calendar.js';
import type { DailyAverages, Place } from '../../core/result.js';
import { BulkInsert } from './bulk-insert.js';
import type { EditionRef } from './edition-ref.js';
import { PlaceIds } from './place-ids.js';

type StoredRow = [place: number, value: number, average: number, increase: number | null, since: number];

interface Differences {
  /** Rows of the new day that are new or changed. */
  readonly incoming: number[];
  /** Stored rows that are changed or gone. */
  readonly outdated: StoredRow[];
  readonly revisions: Array<[place: number, oldValue: number, newValue: number | null]>;
}

const NO_ROWS = { places: new Int32Array(0), values: new Float64Array(0) };

/** Writes one edition's daily values and averages, and notes the values that it revises. */
export class DailyWriter {
  revisions = 0;
  private readonly places: PlaceIds;
  private readonly written = new Set<Day>();
  private readonly insertCurrent: BulkInsert;
  private readonly insertPast: BulkInsert;
  private readonly insertRevisions: BulkInsert;
  private readonly insertDay: Statement;
  private readonly selectDay: Statement;
  private readonly selectNextDay: Statement;
  private readonly remove: Statement;

  constructor(
    db: Database,
    private readonly ref: EditionRef,
  ) {
    const { source, edition } = ref;
    const current = `source = ${source} AND until = 0`;
    this.places = new PlaceIds(db, source);
    this.insertCurrent = new BulkInsert(
      db,
      '_daily',
      `(${source}, 0, @day, ?, ${edition}, ?, ?, ?)`,
      ref.previous === null ? 'FAIL' : 'REPLACE',
    );
    this.insertPast = new BulkInsert(
      db,
      '_daily (source, until, day, place, value, average, increase_pct, since)',
      `(${source}, ${edition}, @day, ?, ?, ?, ?, ?)`,
    );
    this.insertRevisions = new BulkInsert(db, '_revision', `(${source}, ${edition}, @day, ?, ?, ?)`);
    this.insertDay = db.prepare('INSERT OR IGNORE INTO _day VALUES (?, ?)');
    this.selectDay = db
      .prepare(
        `SELECT place, value, average, increase_pct, since FROM _daily WHERE ${current} AND day = ? ORDER BY place`,
      )
      .raw();
    this.selectNextDay = db.prepare(`SELECT min(day) FROM _daily WHERE ${current} AND day > ?`).pluck();
    this.remove = db.prepare(`DELETE FROM _daily WHERE ${current} AND day = ? AND place = ?`);
  }

  addPlaces(places: readonly Place[]): void {
    this.places.add(places);
  }

  replaceDay(daily: DailyAverages): void {
    const { day, values, averages, increases } = daily;
    const { ids, order } = this.places.arrange(daily.places);
    this.written.add(day);
    this.insertDay.run(day, dateOf(day));

    const incoming = this.ref.previous === null ? order : this.retireOutdated(daily, ids, order);
    // SQLite stores NaN as NULL.
    this.insertCurrent.run(incoming.length, { day }, (cells, offset, index) => {
      const row = incoming[index];
      cells[offset] = ids[row];
      cells[offset + 1] = values[row];
      cells[offset + 2] = averages[row];
      cells[offset + 3] = increases[row];
    });
  }

  /** Empties every stored day that the edition did not have. */
  removeOtherDays(): void {
    const dayAfter = (day: Day): Day | null => this.selectNextDay.get(day) as Day | null;
    for (let day = dayAfter(Number.MIN_SAFE_INTEGER); day !== null; day = dayAfter(day)) {
      if (this.written.has(day)) continue;
      this.replaceDay({ kind: 'daily', day, ...NO_ROWS, averages: NO_ROWS.values, increases: NO_ROWS.values });
    }
  }

  /** Moves what the day changes into the past, and returns the rows that must be written. */
  private retireOutdated(daily: DailyAverages, ids: Int32Array, order: Int32Array): number[] {
    const { day } = daily;
    const { incoming, outdated, revisions } = compare(this.selectDay.all(day) as StoredRow[], daily, ids, order);
    this.insertPast.runRows(outdated, { day });
    this.insertRevisions.runRows(revisions, { day });
    for (const [place, , newValue] of revisions) if (newValue === null) this.remove.run(day, place);
    this.revisions += revisions.length;
    return incoming;
  }
}

/** Walks the stored rows and the new ones together; both are in the order of place ids. */
function compare(stored: readonly StoredRow[], daily: DailyAverages, ids: Int32Array, order: Int32Array): Differences {
  const differences: Differences = { incoming: [], outdated: [], revisions: [] };
  let next = 0;
  for (const old of stored) {
    const [place, value, average, increase] = old;
    while (next < order.length && ids[order[next]] < place) differences.incoming.push(order[next++]);
    if (next === order.length || ids[order[next]] > place) {
      differences.outdated.push(old);
      differences.revisions.push([place, value, null]);
      continue;
    }
    const row = order[next++];
    const isRevised = value !== daily.values[row];
    const sameIncrease = increase === null ? Number.isNaN(daily.increases[row]) : increase === daily.increases[row];
    if (!isRevised && average === daily.averages[row] && sameIncrease) continue;
    differences.outdated.push(old);
    differences.incoming.push(row);
    if (isRevised) differences.revisions.push([place, value, daily.values[row]]);
  }
  while (next < order.length) differences.incoming.push(order[next++]);
  return differences;
}
