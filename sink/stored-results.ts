import type { Database } from 'better-sqlite3';
import { type Day, weekAround } from '../core/calendar.js';
import { entryOf } from '../core/collections.js';
import type { Derivation, StoredEdition, StoredResults, ValueSelection, ValueVisitor } from '../core/derivation.js';
import type { Columns, RowOf, TableDeclaration } from '../core/table.js';
import { prepared, selectValue } from './prepared.js';
import { storedColumns } from './schema/declared-table.js';
import { shelvesAsOf } from './schema/versioned.js';
import { WEEKDAYS } from './schema/week-row.js';

const AS_OF = `t.source = @source AND t.shelf IN (SELECT value FROM json_each(@shelves))
  AND t.since <= @edition AND (t.until IS NULL OR t.until > @edition)`;

/** Naming each week lets SQLite seek the few places in it, where a range of weeks would scan all places. */
const OF_SOME_PLACES = `
  period IN (SELECT week FROM _day WHERE week BETWEEN @monday AND (SELECT last_day FROM _edition WHERE id = @edition))
  AND t.place IN (SELECT id FROM _place WHERE source = @source AND name IN (SELECT value FROM json_each(@places)))`;

const NEWER_EDITIONS = `
  SELECT id, last_day AS lastDay, cadence, is_level AS isLevel, horizon, analyses_version AS analysesVersion
  FROM _edition WHERE source = ? AND id > ? AND status = 'done' ORDER BY id`;

/** Reads one source's rows as of any edition. A writer keeps it from one edition to the next, for the sake of its cache. */
export class StoredSource implements StoredResults {
  private readonly source: number;
  private readonly known: StoredEdition[] = [];
  private cache = new Map<string, unknown>();
  private lastCache = new Map<string, unknown>();
  placeWeeks: StoredResults['placeWeeks'] = () => [];

  constructor(
    private readonly db: Database,
    name: string,
    readonly note: StoredResults['note'] = () => {},
  ) {
    this.source = selectValue(db, 'SELECT id FROM _source WHERE name = ?', name);
  }

  /** Moves on to the edition that has just finished. Cached values that the one before did not use are dropped. */
  advance(placeWeeks: StoredResults['placeWeeks']): void {
    this.placeWeeks = placeWeeks;
    const newer = prepared(this.db, NEWER_EDITIONS).all(this.source, this.known.at(-1)?.id ?? 0) as StoredEdition[];
    for (const edition of newer) this.known.push({ ...edition, isLevel: Boolean(edition.isLevel) });
    [this.lastCache, this.cache] = [this.cache, new Map()];
  }

  editions = (): readonly StoredEdition[] => this.known;

  query = <Row>(sql: string): Row[] => prepared(this.db, sql).all() as Row[];

  cached = <Value>(key: string, compute: () => Value): Value =>
    entryOf(this.cache, key, () => this.lastCache.get(key) ?? compute()) as Value;

  rows<Declared extends Columns>(table: TableDeclaration<Declared>, edition: number): RowOf<Declared>[] {
    const cells = storedColumns(table).map(({ name, type }) =>
      type === 'place' ? `(SELECT name FROM _place WHERE id = t.${name}) AS ${name}` : `"${name}"`,
    );
    const select = prepared(this.db, `SELECT ${cells} FROM _${table.name} t WHERE ${AS_OF}`);
    return select.all(this.asOf(edition)) as RowOf<Declared>[];
  }

  eachValue({ edition, fromDay = -1e7, places }: ValueSelection, visit: ValueVisitor): void {
    const sql = `SELECT p.name, period, ${WEEKDAYS.map((weekday) => `value${weekday}`)} FROM _week t CROSS JOIN _place p
      WHERE ${AS_OF} AND p.id = t.place AND ${places ? OF_SOME_PLACES : 'period >= @monday'} ORDER BY period, p.name`;
    const parameters = { ...this.asOf(edition), monday: weekAround(fromDay).firstDay, places: JSON.stringify(places) };
    const weeks = prepared(this.db, sql).raw().all(parameters);
    for (const [place, monday, ...values] of weeks as Array<[string, Day, ...(number | null)[]]>) {
      values.forEach((value, weekday) => {
        if (value !== null && monday + weekday >= fromDay) visit(place, monday + weekday, value);
      });
    }
  }

  private asOf(edition: number): Record<string, number | string> {
    return { source: this.source, edition, shelves: JSON.stringify(shelvesAsOf(this.db, this.source, edition)) };
  }
}

/** Refills the tables of a derivation that joins sources, from the editions that the connection shows. */
export function refreshJoin(db: Database, derivation: Derivation): void {
  const windows = derivation.compute(new StoredSource(db, derivation.joins?.[0] ?? ''));
  for (const table of derivation.writes) {
    const names = ['period', ...storedColumns(table).map(({ name }) => name)];
    const insert = db.prepare(`INSERT INTO _${table.name} ("${names.join('", "')}") VALUES (@${names.join(', @')})`);
    db.exec(`DELETE FROM _${table.name}`);
    for (const { period, closed, rows } of windows.filter((window) => window.table === table.name)) {
      for (const row of rows) insert.run({ period, closed: Number(closed), ...row });
    }
  }
}
