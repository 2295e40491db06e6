import type { Database } from 'better-sqlite3';
import { dateOrNull, timestampOf } from '../../core/calendar.js';
import type { Derivations } from '../../core/derivations.js';
import type { EditionHeader } from '../../core/edition.js';
import { COVERAGE_SOURCES, rebuildCoverageClusters } from '../coverage-clusters.js';
import type { EditionRef } from './edition-ref.js';
import { versionedTableNames } from './versioned-table.js';

/** A source's latest finished edition. */
export interface CurrentEdition {
  readonly source: string;
  readonly edition: number;
  readonly origin: string;
  readonly fingerprint: string;
  readonly analysesVersion: number;
  readonly rows: number;
  readonly places: number;
}

const PREVIOUS = "(SELECT max(id) FROM _edition WHERE source = @source AND status = 'done')";

/** Keeps the list of editions, and which one each source shows. */
export class EditionRegister {
  constructor(
    private readonly db: Database,
    private readonly derivations: Derivations,
  ) {}

  current(): CurrentEdition[] {
    return this.db
      .prepare(
        `SELECT s.name AS source, e.id AS edition, origin, fingerprint, analyses_version AS analysesVersion, rows, places
         FROM _source s JOIN _edition e ON e.id = s.shown_edition AND e.status = 'done'`,
      )
      .all() as CurrentEdition[];
  }

  /** Numbers an edition. One that Kafka delivers again after a crash gets its old number back. */
  begin(token: string, header: EditionHeader, analysesVersion: number): EditionRef {
    const { db } = this;
    db.prepare('INSERT OR IGNORE INTO _source (name) VALUES (?)').run(header.source);
    const source = db.prepare('SELECT id FROM _source WHERE name = ?').pluck().get(header.source) as number;
    const previous = db.prepare(`SELECT ${PREVIOUS}`).pluck().get({ source }) as number | null;
    const loadedAt = timestampOf(new Date());
    const { lastInsertRowid } = db
      .prepare(
        `INSERT OR REPLACE INTO _edition VALUES (
           (SELECT id FROM _edition WHERE token = @token AND id > coalesce(@previous, 0)),
           @source, @token, @origin, @sha256, @fingerprint, @analysesVersion, @publishedAt, @loadedAt,
           @firstDate, @lastDate, @rows, @places, @synthetic, 'loading')`,
      )
      .run({
        ...header,
        source,
        previous,
        token,
        analysesVersion,
        loadedAt,
        publishedAt: header.publishedAt ?? loadedAt,
        firstDate: dateOrNull(header.firstDay),
        lastDate: dateOrNull(header.lastDay),
        synthetic: header.synthetic ? 1 : 0,
      });
    const ref = { source, edition: Number(lastInsertRowid), previous };
    // With no earlier edition to protect, readers may watch this one fill in.
    if (previous === null) this.show(ref);
    return ref;
  }

  isLoading({ edition }: EditionRef): boolean {
    return this.db.prepare("SELECT 1 FROM _edition WHERE id = ? AND status = 'loading'").get(edition) !== undefined;
  }

  finish(ref: EditionRef): void {
    this.db.prepare("UPDATE _edition SET status = 'done' WHERE id = ?").run(ref.edition);
    this.show(ref);
    this.refreshJoins(ref);
  }

  /** Undoes everything an unfinished edition wrote. */
  abandon(ref: Omit<EditionRef, 'previous'>): void {
    const statements = [
      ...versionedTableNames(this.db).flatMap((table) => [
        `DELETE FROM ${table} WHERE source = @source AND until = 0 AND since = @edition`,
        `UPDATE OR REPLACE ${table} SET until = 0 WHERE source = @source AND until = @edition`,
      ]),
      'DELETE FROM _revision WHERE source = @source AND edition = @edition',
      'DELETE FROM _issue WHERE source = @source AND last_edition = @edition AND first_edition = @edition',
      `UPDATE _issue SET last_edition = ${PREVIOUS} WHERE source = @source AND last_edition = @edition`,
      "UPDATE _edition SET status = 'abandoned' WHERE id = @edition",
      `UPDATE _source SET shown_edition = ${PREVIOUS} WHERE id = @source`,
    ];
    for (const sql of statements) this.db.prepare(sql).run(ref);
    this.refreshJoins(ref);
  }

  /** Undoes whatever a writer that died left unfinished. */
  abandonUnfinished(): void {
    const unfinished = this.db.prepare("SELECT source, id AS edition FROM _edition WHERE status = 'loading'").all();
    for (const ref of unfinished as Array<Omit<EditionRef, 'previous'>>) this.abandon(ref);
  }

  private refreshJoins({ source }: Pick<EditionRef, 'source'>): void {
    const name = this.db.prepare('SELECT name FROM _source WHERE id = ?').pluck().get(source) as string;
    if (COVERAGE_SOURCES.includes(name)) rebuildCoverageClusters(this.db, this.derivations);
  }

  private show(ref: EditionRef): void {
    this.db.prepare('UPDATE _source SET shown_edition = @edition WHERE id = @source').run(ref);
  }
}
