import type { Database } from 'better-sqlite3';
import type { ResultSchema } from '../../core/derivation.js';
import { Failure } from '../../core/failure.js';
import { notOurDatabase } from '../database-failure.js';
import { BOOKKEEPING } from './bookkeeping.js';
import { applySchema } from './catalog.js';
import { FORMAT_VERSION } from './format-version.js';
import { migrateFromV1 } from './from-v1/migrate-from-v1.js';
import { migrateFromV2 } from './migrate-from-v2.js';

/** "EPIS": marks the file as ours. */
const APPLICATION_ID = 0x45504953;

/** Gets the share of the work that is done, from 0 to 1. */
export type MigrationProgress = (share: number) => void;

/** The format's version, 0 for an empty file. Refuses any database that this release must not touch. */
export function schemaVersion(db: Database): number {
  const { application, version, objects } = db
    .prepare(
      `SELECT application_id AS application, user_version AS version, (SELECT count(*) FROM sqlite_schema) AS objects
       FROM pragma_application_id, pragma_user_version`,
    )
    .get() as { application: number; version: number; objects: number };
  if (application === 0 && version === 0 && objects === 0) return 0;
  if (application !== APPLICATION_ID) throw notOurDatabase(db.name);
  if (version > FORMAT_VERSION) {
    throw new Failure(
      `${db.name} was written by a newer epistream (schema version ${version}, this one knows ${FORMAT_VERSION}); ` +
        'it was left untouched. Upgrade epistream',
    );
  }
  return version;
}

/** Creates the schema, or brings it up to date, in one transaction: a failure or a crash leaves the file as it was. */
export function migrate(db: Database, schema: ResultSchema, progress: MigrationProgress = () => {}): void {
  const version = schemaVersion(db);
  db.transaction(() => {
    if (version === 0) db.exec(BOOKKEEPING);
    if (version === 1) migrateFromV1(db, schema, progress);
    if (version === 2) migrateFromV2(db, progress);
    applySchema(db, schema);
    if (version === FORMAT_VERSION) return;
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${FORMAT_VERSION}`);
  }).immediate();
}
