import type { Database } from 'better-sqlite3';
import { type Day, weekAround } from '../core/calendar.js';
import { entryOf } from '../core/collections.js';
import type { Derivation, StoredEdition, StoredResults, ValueSelection } from '../core/derivation.js';
import type { Columns, RowOf, TableDeclaration } from '../core/table.js';
import { prepared } from './prepared.js';
import { storedColumns } from './schema/declared-table.js';
import { heldInEdition, shelvesOf } from './schema/shelves.js';
import { WEEKDAYS } from './schema/week-row.js';

const AS_OF = `t.source = @source AND ${heldInEdition('t')}`;

const NEWER_EDITIONS = `
  SELECT id, last_day AS lastDay, cadence, is_level AS isLevel, horizon, analyses_version AS analysesVersion
  FROM _edition WHERE source = ? AND id > ? AND status = 'done' ORDER BY id`;

/** What derivations read of one source. A writer keeps it from one edition to the next, for the sake of its cache. */
export class StoredSource implements StoredResults {
  private readonly known: StoredEdition[] = [];
  private cache = new Map<string, unknown>();
  private lastCache = new Map<string, unknown>();
  placeWeeks: StoredResults['placeWeeks'] = () => [];

  constructor(
    private readonly db: Database,
    private readonly source: number,
    readonly note: StoredResults['note'] = () => {},
  ) {}

  /** Takes in the edition that has just finished, and drops what the one before it did not ask for. */
  advance(placeWeeks: StoredResults['placeWeeks']): this {
    this.placeWeeks = placeWeeks;
    const newer = prepared(this.db, NEWER_EDITIONS).all(this.source, this.known.at(-1)?.id ?? 0) as StoredEdition[];
    for (const edition of newer) this.known.push({ ...edition, isLevel: Boolean(edition.isLevel) });
    [this.lastCache, this.cache] = [this.cache, new Map()];
    return this;
  }

  editions = (): readonly StoredEdition[] => this.known;

  query = <Row>(sql: string): Row[] => prepared(this.db, sql).all() as Row[];

  cached = <Value>(key: string, compute: () => Value): Value =>
    entryOf(this.cache, key, () => this.lastCache.get(key) ?? compute()) as Value;

  rows<Declared extends Columns>(table: TableDeclaration<Declared>, edition: number): RowOf<Declared>[] {
    const cells = storedColumns(table).map(({ name, type }) =>
      type === 'place' ? `(SELECT name FROM _place WHERE id = t.${name}) AS ${name}` : `"${name}"`,
    );
    return prepared(this.db, `SELECT ${cells} FROM _${table.name} t WHERE ${AS_OF}`).all(
      this.asOf(edition),
    ) as RowOf<Declared>[];
  }

  eachValue(
    { edition, fromDay = -1e7, places }: ValueSelection,
    visit: (place: string, day: Day, value: number) => void,
  ): void {
    const ofPlaces =
      'AND t.place IN (SELECT id FROM _place WHERE source = @source AND name IN (SELECT value FROM json_each(@places)))';
    const weeks = prepared(
      this.db,
      `SELECT p.name, period, ${WEEKDAYS.map((weekday) => `value${weekday}`)} FROM _week t CROSS JOIN _place p
       WHERE ${AS_OF} AND p.id = t.place AND ${places ? `period IN (SELECT week FROM _day WHERE week >= @monday) ${ofPlaces}` : 'period >= @monday'}
       ORDER BY period, p.name`,
    )
      .raw()
      .all({ ...this.asOf(edition), monday: weekAround(fromDay).firstDay, places: JSON.stringify(places) });
    for (const [place, monday, ...values] of weeks as Array<[string, Day, ...(number | null)[]]>) {
      values.forEach((value, weekday) => {
        if (value !== null && monday + weekday >= fromDay) visit(place, monday + weekday, value);
      });
    }
  }

  private asOf(edition: number): Record<string, number | string> {
    return {
      source: this.source,
      edition,
      shelves: JSON.stringify(shelvesOf(edition, this.known[this.known.length - 1].id)),
    };
  }
}

/** Computes a join of sources for the editions that the connection shows, in place of the rows that its tables hold. */
export function refreshJoin(db: Database, derivation: Derivation): void {
  const source = prepared(db, 'SELECT id FROM _source WHERE name = ?').pluck().get(derivation.joins?.[0]) as number;
  const windows = derivation.compute(new StoredSource(db, source));
  for (const table of derivation.writes) {
    const names = ['period', ...storedColumns(table).map(({ name }) => name)];
    const insert = db.prepare(`INSERT INTO _${table.name} ("${names.join('", "')}") VALUES (@${names.join(', @')})`);
    db.exec(`DELETE FROM _${table.name}`);
    for (const { period, closed, rows } of windows.filter((window) => window.table === table.name)) {
      for (const row of rows) insert.run({ period, closed: Number(closed), ...row });
    }
  }
}
