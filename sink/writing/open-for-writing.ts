import { accessSync, constants, existsSync, rmSync, statSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import { Failure } from '../../core/failure.js';
import { databaseFailure } from '../database-failure.js';
import { migrate, schemaVersion } from '../schema/migrations.js';
import { shelfOf } from '../schema/shelves.js';
import { lockForWriting } from './writer-lock.js';

export interface WritableDatabase {
  readonly db: Database;
  /** `discardIfNew` removes the file if this opening created it. */
  close(options?: { readonly discardIfNew: boolean }): void;
}

const PAGE_BYTES = 16_384;
const CHECKPOINT_EVERY_BYTES = 64 * 2 ** 20;

/** Opens or creates a database as its only writer, with the schema up to date. */
export function openForWriting(path: string): WritableDatabase {
  let unlock: (() => void) | undefined;
  let db: Database | undefined;
  let isNew = false;

  const close = (options?: { readonly discardIfNew: boolean }): void => {
    db?.close();
    if (isNew && options?.discardIfNew) removeDatabase(path);
    unlock?.();
  };

  try {
    if (existsSync(path)) {
      if (!statSync(path).isFile()) throw new Failure(`cannot write ${path}: it is not a file`);
      accessSync(path, constants.W_OK);
      refuseIfForeign(path);
    }
    unlock = lockForWriting(path);
    isNew = !existsSync(path);
    db = new Sqlite(path);
    configure(db);
    db.function('shelf_of', { deterministic: true }, shelfOf);
    migrate(db);
    return { db, close };
  } catch (error) {
    close({ discardIfNew: true });
    throw databaseFailure(error, 'write', path);
  }
}

export function removeDatabase(path: string): void {
  for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
}

function refuseIfForeign(path: string): void {
  // A writable connection would fold a stranger's WAL into their file; a read-only one would leave a WAL behind.
  const db = new Sqlite(path, { readonly: existsSync(`${path}-wal`) });
  try {
    schemaVersion(db);
  } finally {
    db.close();
  }
}

function configure(db: Database): void {
  db.pragma(`page_size = ${PAGE_BYTES}`);
  // The switch to WAL locks readers out, so it must not wait for the disk.
  db.pragma('synchronous = OFF');
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = NORMAL');
  db.pragma(`wal_autocheckpoint = ${CHECKPOINT_EVERY_BYTES / PAGE_BYTES}`);
  db.pragma(`journal_size_limit = ${CHECKPOINT_EVERY_BYTES}`);
}
