import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { type Day, dateOf } from '../../core/calendar.js';
import type { Cell } from '../../core/result.js';
import { picked } from '../../core/typed-arrays.js';
import { prepared } from '../prepared.js';
import { encodeWeek, FIGURES_PER_WEEK, WEEKDAYS } from '../schema/week-row.js';
import { BulkInsert, type FillRow } from './bulk-insert.js';
import type { EditionRef } from './edition-register.js';
import type { PackedWeek } from './packed-result.js';
import type { VersionedTable } from './versioned-table.js';
import type { WindowRegister } from './window-register.js';

const WEEK_TABLE = '_week';

/** A week's digest covers its ranks too. */
const RANK_TABLE = '_top_increase';
const CELLS_PER_RANK = 3;

/** A row's cells are its place, its divisor, and then its values. */
const VALUES_AT = 2;
const CELLS_PER_REVISION = 3;

export function addDaysOfWeek(db: Database, monday: Day): void {
  if (prepared(db, 'SELECT 1 FROM _day WHERE week = ?').get(monday)) return;
  prepared(db, `INSERT INTO _day VALUES ${WEEKDAYS.map(() => '(?, ?, ?, ?)')}`).run(
    WEEKDAYS.flatMap((weekday) => [monday, weekday, monday + weekday, dateOf(monday + weekday)]),
  );
}

/** Writes one edition's values and averages, and notes the values that it revises. */
export class WeekWriter {
  revisions = 0;
  private readonly insertRevisions: BulkInsert;

  constructor(
    private readonly db: Database,
    private readonly ref: EditionRef,
    private readonly tableNamed: (name: string) => VersionedTable,
    private readonly windows: WindowRegister,
    /** Where the publisher drops old dates: the edition's first day. What goes before it is no revision. */
    private readonly keptFrom: Day | null,
  ) {
    this.insertRevisions = new BulkInsert(db, '_revision', '(@source, @edition, @day, ?, ?, ?)');
  }

  /** `ids` has the id of each of the edition's place numbers. */
  write(week: PackedWeek, ids: Int32Array): void {
    const { monday } = week;
    const { places, figures } = inOrderOfIds(picked(ids, week.places), week.figures);
    const ranks = week.ranks.map((cell, at) => (at % CELLS_PER_RANK === 1 ? ids[cell] : cell));
    if (week.role === 'final') {
      const digest = createHash('sha1').update(places).update(figures).update(ranks).digest('base64');
      if (!this.windows.isChanged(WEEK_TABLE, String(monday), digest)) return;
    }
    addDaysOfWeek(this.db, monday);
    this.replace({ monday, places, figures, ranks });
  }

  /** Empties every stored week that the edition did not have. */
  removeOthers(): void {
    const none = new Int32Array(0);
    for (const [, period] of this.windows.takeMissing((table) => table === WEEK_TABLE)) {
      this.replace({ monday: Number(period), places: none, figures: new Float64Array(0), ranks: none });
    }
  }

  private replace({ monday, places, figures, ranks }: Omit<PackedWeek, 'kind' | 'role'>): void {
    const fill: FillRow = (cells, offset, row) => {
      cells[offset] = places[row];
      encodeWeek(figures, row * FIGURES_PER_WEEK, cells, offset + 1);
    };
    const revised = WEEKDAYS.map((): Cell[] => []);
    this.tableNamed(WEEK_TABLE).replace(this.ref, monday, places.length, fill, (before, after) => {
      for (const weekday of WEEKDAYS) {
        const oldValue = before[VALUES_AT + weekday];
        const newValue = after?.[VALUES_AT + weekday] ?? null;
        if (oldValue !== null && oldValue !== newValue) revised[weekday].push(before[0], oldValue, newValue);
      }
    });
    this.tableNamed(RANK_TABLE).replace(this.ref, monday, ranks.length / CELLS_PER_RANK, rowsIn(ranks, CELLS_PER_RANK));

    const { source, edition } = this.ref;
    revised.forEach((cells, weekday) => {
      if (this.keptFrom !== null && monday + weekday < this.keptFrom) return;
      const count = cells.length / CELLS_PER_REVISION;
      this.insertRevisions.run(count, { source, edition, day: monday + weekday }, rowsIn(cells, CELLS_PER_REVISION));
      this.revisions += count;
    });
  }
}

/** For rows that lie one after another. */
function rowsIn(flat: ArrayLike<Cell>, width: number): FillRow {
  return (cells, offset, row) => {
    for (let at = 0; at < width; at++) cells[offset + at] = flat[row * width + at];
  };
}

/** SQLite fills its pages when keys ascend, and the digest must not depend on the order of a file's rows. */
function inOrderOfIds(places: Int32Array, figures: Float64Array): Pick<PackedWeek, 'places' | 'figures'> {
  let isInOrder = true;
  for (let row = 1; row < places.length && isInOrder; row++) isInOrder = places[row - 1] < places[row];
  if (isInOrder) return { places, figures };

  const order = Array.from(places.keys()).sort((left, right) => places[left] - places[right]);
  const sorted = new Float64Array(figures.length);
  for (let row = 0; row < order.length; row++) {
    const [from, to] = [order[row] * FIGURES_PER_WEEK, row * FIGURES_PER_WEEK];
    for (let at = 0; at < FIGURES_PER_WEEK; at++) sorted[to + at] = figures[from + at];
  }
  return { places: picked(places, order), figures: sorted };
}
