import type { Database } from 'better-sqlite3';
import { type Day, dateOrNull, dayOf, timestampOf } from '../../core/calendar.js';
import type { ResultSchema } from '../../core/derivation.js';
import type { EditionHeader } from '../../core/edition.js';
import { type Recipe, signaturesOf } from '../../core/result.js';
import { isSeries, seriesOf } from '../../core/series.js';
import type { DayTally } from '../../core/shrinkage.js';
import { prepared, selectValue } from '../prepared.js';
import { CURRENT_SHELF, shelvesOf } from '../schema/shelves.js';
import { listWindows, refreshShown, versionedTableNames } from '../schema/versioned.js';
import { refreshJoin } from '../stored-results.js';

/** The edition being written, by its row ids. */
export interface EditionRef {
  readonly source: number;
  readonly edition: number;
  /** The source's current finished edition, or null if this is its first. */
  readonly previous: number | null;
}

/** A source's latest finished edition. */
export interface CurrentEdition {
  readonly source: string;
  readonly edition: number;
  readonly origin: string;
  readonly fingerprint: string;
  readonly analysesVersion: number;
  /** The tables that it was loaded with, as `signaturesOf` names them, with spaces between. */
  readonly analyses: string;
  readonly rows: number;
  readonly places: number;
  readonly firstDay: Day | null;
  readonly lastDay: Day | null;
  readonly lastDate: string | null;
  readonly loadedAt: string;
  readonly publishedAt: string;
  /** The latest `sentAt` among the source's editions that were loaded, or found unchanged. */
  readonly newestSentAt: number | null;
}

const PREVIOUS = "(SELECT max(id) FROM _edition WHERE source = @source AND status = 'done')";

/** Keeps the list of editions, and which one each source shows. */
export class EditionRegister {
  constructor(
    private readonly db: Database,
    private readonly schema: ResultSchema,
  ) {}

  current(): CurrentEdition[] {
    return prepared(
      this.db,
      `SELECT s.name AS source, e.id AS edition, origin, fingerprint, analyses_version AS analysesVersion, analyses, rows, places,
           first_day AS firstDay, last_day AS lastDay, last_date AS lastDate, loaded_at AS loadedAt,
           published_at AS publishedAt, newest_sent_at AS newestSentAt
         FROM _source s JOIN _edition e ON e.id = s.shown_edition AND e.status = 'done'`,
    ).all() as CurrentEdition[];
  }

  /** How many values each date of a source's current edition has. */
  readonly daysOf = (source: string): DayTally[] => {
    const sql =
      'SELECT date, count(*) AS rows, sum(value <> 0) AS nonZero FROM moving_average WHERE source = ? GROUP BY date ORDER BY date';
    const dates = prepared(this.db, sql).all(source) as Array<Omit<DayTally, 'day'> & { readonly date: string }>;
    return dates.map(({ date, ...counts }) => ({ day: dayOf(date), ...counts }));
  };

  /** Numbers an edition. One that Kafka delivers again after a crash gets its old number back. */
  begin(token: string, header: EditionHeader, recipe: Recipe): EditionRef {
    const { db } = this;
    prepared(db, 'INSERT OR IGNORE INTO _source (name) VALUES (?)').run(header.source);
    const source = selectValue<number>(db, 'SELECT id FROM _source WHERE name = ?', header.source);
    const previous = selectValue<number | null>(db, `SELECT ${PREVIOUS}`, { source });
    const loadedAt = timestampOf(new Date());
    const { lastInsertRowid } = prepared(
      db,
      `INSERT OR REPLACE INTO _edition VALUES (
           (SELECT id FROM _edition WHERE token = @token AND id > coalesce(@previous, 0)),
           @source, @token, @origin, @sha256, @fingerprint, @analysesVersion, @publishedAt, @loadedAt,
           @firstDate, @lastDate, @rows, @places, @synthetic, 'loading', @firstDay, @lastDay, 0,
           @cadence, @is_level, @title, @unit, @credit, @horizon, @analyses)`,
    ).run({
      ...header,
      ...seriesOf(header),
      cadence: isSeries(header) ? seriesOf(header).cadence : null,
      source,
      previous,
      token,
      analysesVersion: recipe.analysesVersion,
      analyses: signaturesOf(recipe).join(' '),
      loadedAt,
      publishedAt: this.publicationOf(header, previous, loadedAt),
      firstDate: dateOrNull(header.firstDay),
      lastDate: dateOrNull(header.lastDay),
      synthetic: header.synthetic ? 1 : 0,
    });
    const ref = { source, edition: Number(lastInsertRowid), previous };
    // With no earlier edition to protect, readers may watch this one fill in.
    if (previous === null) this.show(ref);
    refreshShown(db);
    return ref;
  }

  loadedAs(token: string): number | undefined {
    return selectValue(this.db, "SELECT id FROM _edition WHERE token = ? AND status = 'done'", token);
  }

  isLoading({ edition }: EditionRef): boolean {
    return prepared(this.db, "SELECT 1 FROM _edition WHERE id = ? AND status = 'loading'").get(edition) !== undefined;
  }

  noteSent({ source, sentAt }: EditionHeader): void {
    const sql = 'UPDATE _source SET newest_sent_at = max(coalesce(newest_sent_at, 0), ?) WHERE name = ?';
    if (sentAt !== undefined) prepared(this.db, sql).run(sentAt, source);
  }

  finish(ref: EditionRef, source: string, revisions: number): void {
    prepared(this.db, "UPDATE _edition SET status = 'done', revisions = ? WHERE id = ?").run(revisions, ref.edition);
    this.show(ref);
    this.refreshJoins(source);
  }

  /** Undoes everything an unfinished edition wrote. */
  abandon(ref: Omit<EditionRef, 'previous'>): void {
    // Every row that it outdated was valid in the edition numbered just before it.
    const shelves = shelvesOf(Math.max(1, ref.edition - 1), ref.edition).join(', ');
    const outdated = `source = @source AND shelf IN (${shelves}) AND until = @edition`;
    const statements = [
      ...versionedTableNames(this.db).flatMap((table) => [
        `DELETE FROM ${table} WHERE source = @source AND shelf = ${CURRENT_SHELF} AND since = @edition`,
        // The migration from format 1 lists only the windows that have current rows.
        listWindows(table, outdated),
        `UPDATE OR REPLACE ${table} SET shelf = ${CURRENT_SHELF}, until = NULL WHERE ${outdated}`,
      ]),
      'UPDATE _window SET digest = NULL WHERE source = @source AND edition = @edition',
      'DELETE FROM _revision WHERE source = @source AND edition = @edition',
      "UPDATE _edition SET status = 'abandoned', revisions = 0 WHERE id = @edition",
      `UPDATE _source SET shown_edition = ${PREVIOUS} WHERE id = @source`,
    ];
    for (const sql of statements) this.db.prepare(sql).run(ref);
    this.refreshJoins(selectValue(this.db, 'SELECT name FROM _source WHERE id = ?', ref.source));
  }

  /** Undoes whatever a writer that died left unfinished. */
  abandonUnfinished(): void {
    const unfinished = prepared(this.db, "SELECT source, id AS edition FROM _edition WHERE status = 'loading'").all();
    for (const ref of unfinished as Array<Omit<EditionRef, 'previous'>>) this.abandon(ref);
  }

  /** Brings up to date what depends on which edition a source shows. */
  refreshJoins(source: string): void {
    refreshShown(this.db);
    for (const derivation of this.schema.derivations)
      if (derivation.joins?.includes(source)) refreshJoin(this.db, derivation);
  }

  private publicationOf(header: EditionHeader, previous: number | null, loadedAt: string): string {
    const { publishedAt, sentAt, version } = header;
    // Every sink of a topic must give an edition the same time.
    const time = publishedAt ?? (sentAt ? timestampOf(new Date(sentAt)) : loadedAt);
    if (!version || previous === null) return time;
    // Versions are loaded if they are newer than the current edition, so a correction of it must not move that time back.
    return selectValue(this.db, 'SELECT max(published_at, ?) FROM _edition WHERE id = ?', time, previous);
  }

  private show(ref: EditionRef): void {
    prepared(this.db, 'UPDATE _source SET shown_edition = @edition WHERE id = @source').run(ref);
  }
}
