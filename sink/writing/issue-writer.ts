import type { Database, Statement } from 'better-sqlite3';
import type { DataIssue } from '../../core/edition.js';
import type { EditionRef } from './edition-ref.js';

/** Stores an edition's data issues. One that the previous edition had too is extended, not stored again. */
export class IssueWriter {
  private readonly extend: Statement;
  private readonly insert: Statement;

  constructor(
    db: Database,
    private readonly ref: EditionRef,
  ) {
    this.extend = db.prepare(
      `UPDATE _issue SET last_edition = @edition WHERE rowid = (
         SELECT rowid FROM _issue
         WHERE source = @source AND last_edition = @previous AND line = @line AND date IS @date
           AND kind = @kind AND file = @file AND place IS @place AND detail = @detail)`,
    );
    this.insert = db.prepare(
      'INSERT INTO _issue VALUES (@source, @edition, @edition, @kind, @file, @line, @place, @date, @detail)',
    );
  }

  add(issues: readonly DataIssue[]): void {
    const { source, edition, previous } = this.ref;
    for (const { kind, file, line, place, date, detail } of issues) {
      const cells = { source, edition, previous, kind, file, line, place, date, detail };
      if (previous === null || this.extend.run(cells).changes === 0) this.insert.run(cells);
    }
  }
}
