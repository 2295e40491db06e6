import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import type { ResultSchema } from '../../core/derivation.js';
import { Failure } from '../../core/failure.js';
import { databaseFailure } from '../database-failure.js';
import { FORMAT_VERSION, readFileHeader } from '../schema/format-version.js';
import { schemaVersion } from '../schema/migrations.js';
import { canWrite } from '../writing/journal.js';
import { type OpeningObserver, openForWriting } from '../writing/open-for-writing.js';
import { WriterPresent } from '../writing/writer-lock.js';

/** There is nothing to read yet, though a writer may be about to change that. */
export class EmptyDatabase extends Failure {}

const canWriteInPlace = (path: string): boolean => canWrite(path) && canWrite(dirname(path));

/**
 * A read-only connection to a database of any format. To read one in WAL mode, SQLite makes -wal and -shm files, which its
 * owner could not write if another user made them. That user therefore reads a private copy.
 */
export function openWithoutMigrating(path: string): Database {
  if (!existsSync(path)) {
    throw new EmptyDatabase(
      `there is no database at ${path}. Make one with "epistream replay", or name another with --db`,
    );
  }
  if (!statSync(path).isFile()) throw new Failure(`cannot read ${path}: it is not a file`);
  let db: Database | undefined;
  try {
    const wouldMakeFiles = !canWriteInPlace(path) && !existsSync(`${path}-wal`) && readFileHeader(path)?.isWal;
    db = wouldMakeFiles
      ? openPrivateCopy((copy) => copyFileSync(path, copy), leaveWal)
      : new Sqlite(path, { readonly: true });
    if (schemaVersion(db) === 0) throw new EmptyDatabase(`${path} is empty. Fill it with "epistream replay"`);
    return db;
  } catch (error) {
    db?.close();
    throw databaseFailure(error, 'read', path);
  }
}

/** The same, in today's format. An older one is migrated: in place if that is allowed, or else in a private copy. */
export function openForReading(path: string, schema: ResultSchema): Database {
  const db = openWithoutMigrating(path);
  if (schemaVersion(db) === FORMAT_VERSION) return db;
  db.close();
  if (upgradeInPlace(path, schema)) return openWithoutMigrating(path);
  const old = openWithoutMigrating(path);
  try {
    return openPrivateCopy(
      (copy) => old.prepare('VACUUM INTO ?').run(copy),
      (copy) => openForWriting(copy, schema),
    );
  } catch (error) {
    throw databaseFailure(error, 'read', path);
  } finally {
    old.close();
  }
}

/** False if the database is someone else's, or has a writer. */
export function upgradeInPlace(path: string, schema: ResultSchema, observer?: OpeningObserver): boolean {
  if (!canWriteInPlace(path)) return false;
  try {
    openForWriting(path, schema, observer).close();
    return true;
  } catch (error) {
    if (error instanceof WriterPresent) return false;
    throw error;
  }
}

const leaveWal = (path: string): Database => new Sqlite(path).exec('PRAGMA journal_mode = DELETE');

function openPrivateCopy(write: (copy: string) => void, prepare: (copy: string) => { close(): void }): Database {
  const folder = mkdtempSync(join(tmpdir(), 'epistream-'));
  const copy = join(folder, 'copy.db');
  try {
    write(copy);
    chmodSync(copy, 0o600);
    prepare(copy).close();
    return new Sqlite(copy, { readonly: true });
  } finally {
    // An open file outlives its name, except on Windows.
    if (process.platform !== 'win32') rmSync(folder, { recursive: true, force: true });
  }
}
