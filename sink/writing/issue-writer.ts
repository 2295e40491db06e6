import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { DataIssue } from '../../core/edition.js';
import { WHOLE_EDITION } from '../../core/result.js';
import { prepared } from '../prepared.js';
import { CURRENT_SHELF } from '../schema/shelves.js';
import { BulkInsert } from './bulk-insert.js';
import type { EditionRef } from './edition-register.js';
import type { WindowRegister } from './window-register.js';

/** A bad file can have an issue on every line, so they wait for their edition's end on disk, not in memory. */
export const ISSUE_STAGING = `
CREATE TEMP TABLE _staged_issue (edition INTEGER, kind TEXT, file TEXT, line INTEGER, place TEXT, date TEXT, detail TEXT);
CREATE TEMP TABLE _staged_line (issue INTEGER, line INTEGER, nth INTEGER, PRIMARY KEY (issue, line, nth)) WITHOUT ROWID`;

const SAME_TEXT =
  '(i.source, i.date, i.place, i.detail, i.kind, i.file) IS (@source, n.date, n.place, n.detail, n.kind, n.file)';
const IS_CURRENT = `t.source = @source AND t.shelf = ${CURRENT_SHELF} AND t.period = ''`;
const SAME_LINE = '(n.issue, n.line, n.nth) = (t.issue, t.line, t.nth)';

const STORE_DIFFERENCES = [
  `INSERT INTO _issue (source, kind, file, place, date, detail)
   SELECT DISTINCT @source, kind, file, place, date, detail FROM _staged_issue n
   WHERE edition = @edition AND NOT EXISTS (SELECT 1 FROM _issue i WHERE ${SAME_TEXT})`,
  `INSERT INTO _staged_line
   SELECT i.id, n.line, row_number() OVER (PARTITION BY i.id, n.line)
   FROM _staged_issue n CROSS JOIN _issue i WHERE n.edition = @edition AND ${SAME_TEXT}`,
  `UPDATE _issue_line AS t SET shelf = shelf_of(since, @edition), until = @edition
   WHERE ${IS_CURRENT} AND NOT EXISTS (SELECT 1 FROM _staged_line n WHERE ${SAME_LINE})`,
  `INSERT OR IGNORE INTO _issue_line
   SELECT @source, ${CURRENT_SHELF}, '', issue, line, nth, @edition, NULL FROM _staged_line`,
  'DELETE FROM _staged_line',
];

/** Stores an edition's data issues. The text of one that an earlier edition had too is not stored again. */
export class IssueWriter {
  private readonly stage: BulkInsert;
  private readonly digest = createHash('sha1');

  constructor(
    private readonly db: Database,
    private readonly ref: EditionRef,
    private readonly windows: WindowRegister,
  ) {
    this.stage = new BulkInsert(db, '_staged_issue', '(@edition, ?, ?, ?, ?, ?, ?)');
  }

  add(issues: readonly DataIssue[]): void {
    const rows = issues.map(({ kind, file, line, place, date, detail }) => [kind, file, line, place, date, detail]);
    this.digest.update(JSON.stringify(rows));
    this.stage.runRows(rows, { edition: this.ref.edition });
  }

  complete(): void {
    if (this.windows.isChanged('_issue_line', WHOLE_EDITION, this.digest.digest('base64'))) {
      for (const sql of STORE_DIFFERENCES) prepared(this.db, sql).run(this.ref);
    }
    this.discard();
  }

  discard(): void {
    prepared(this.db, 'DELETE FROM _staged_issue WHERE edition = ?').run(this.ref.edition);
  }
}
