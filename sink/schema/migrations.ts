import type { Database } from 'better-sqlite3';
import { Failure } from '../../core/failure.js';
import { notOurDatabase } from '../database-failure.js';
import { ITALY_VIEWS } from './v1/italy-views.js';
import { PLANNER_HINTS } from './v1/planner-hints.js';
import { PROVENANCE_VIEWS } from './v1/provenance-views.js';
import { SERIES_VIEWS } from './v1/series-views.js';
import { TABLES } from './v1/tables.js';

/** "EPIS": marks the file as ours. */
const APPLICATION_ID = 0x45504953;

/** Entry `n` takes a database from version `n` to `n + 1`. Released entries never change. */
export const MIGRATIONS: readonly string[] = [TABLES + SERIES_VIEWS + ITALY_VIEWS + PROVENANCE_VIEWS + PLANNER_HINTS];

/** The schema version, 0 for an empty file. Refuses any database that this release must not touch. */
export function schemaVersion(db: Database, migrations = MIGRATIONS): number {
  const { application, version, objects } = db
    .prepare(
      `SELECT application_id AS application, user_version AS version, (SELECT count(*) FROM sqlite_schema) AS objects
       FROM pragma_application_id, pragma_user_version`,
    )
    .get() as { application: number; version: number; objects: number };
  if (application === 0 && version === 0 && objects === 0) return 0;
  if (application !== APPLICATION_ID) throw notOurDatabase(db.name);
  if (version > migrations.length) {
    throw new Failure(
      `${db.name} was written by a newer epistream (schema version ${version}, this one knows ${migrations.length}); ` +
        'it was left untouched. Upgrade epistream',
    );
  }
  return version;
}

/** Brings the schema up to date in one transaction: a failure leaves it as it was. */
export function migrate(db: Database, migrations = MIGRATIONS): void {
  const pending = migrations.slice(schemaVersion(db, migrations));
  if (pending.length === 0) return;
  db.transaction(() => {
    for (const sql of pending) db.exec(sql);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}
