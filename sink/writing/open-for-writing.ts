import { accessSync, constants, existsSync, rmSync, statSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import type { ResultSchema } from '../../core/derivation.js';
import { Failure } from '../../core/failure.js';
import { databaseFailure } from '../database-failure.js';
import { type MigrationProgress, migrate, schemaVersion } from '../schema/migrations.js';
import { shelfOf } from '../schema/shelves.js';
import { PAGE_BYTES, refuseIfLockedOut, startJournal, stopJournal } from './journal.js';
import { inodeOf, lockForWriting } from './writer-lock.js';

export interface WritableDatabase {
  readonly db: Database;
  /** SQLite goes on writing to a file that has been deleted or replaced, where nobody would find the rows. */
  failIfGone(): void;
  /** `discardIfNew` removes the file if this opening created it. */
  close(options?: { readonly discardIfNew: boolean }): void;
}

export interface OpeningObserver {
  notice?(text: string): void;
  readonly migrating?: MigrationProgress;
}

/** Opens or creates a database as its only writer, with the schema up to date. */
export function openForWriting(
  path: string,
  schema: ResultSchema,
  { notice = () => {}, migrating }: OpeningObserver = {},
): WritableDatabase {
  let unlock: (() => void) | undefined;
  let db: Database | undefined;
  let isNew = false;
  let inode: number | undefined;

  const close = (options?: { readonly discardIfNew: boolean }): void => {
    const isInPlace = inode === undefined || inodeOf(path) === inode;
    try {
      if (db && isInPlace) stopJournal(db);
    } catch {
      // What was committed is safe in the WAL.
    }
    db?.close();
    if (isNew && isInPlace && options?.discardIfNew) removeDatabase(path);
    unlock?.();
  };
  const failIfGone = (): void => {
    if (inodeOf(path) === inode) return;
    throw new Failure(`${path} was deleted or replaced while it was being written. Run the command again`);
  };

  try {
    if (existsSync(path)) {
      if (!statSync(path).isFile()) throw new Failure(`cannot write ${path}: it is not a file`);
      accessSync(path, constants.W_OK);
      refuseIfLockedOut(path);
      refuseIfForeign(path);
    }
    unlock = lockForWriting(path);
    isNew = !existsSync(path);
    db = new Sqlite(path);
    inode = inodeOf(path);
    db.pragma(`page_size = ${PAGE_BYTES}`);
    startJournal(db, notice);
    db.function('shelf_of', { deterministic: true }, shelfOf);
    migrate(db, schema, migrating);
    return { db, close, failIfGone };
  } catch (error) {
    close({ discardIfNew: true });
    throw databaseFailure(error, 'write', path);
  }
}

export function removeDatabase(path: string): void {
  for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
}

function refuseIfForeign(path: string): void {
  // A writable connection would checkpoint another program's WAL, and so change its file. A read-only one would leave a new WAL behind.
  const db = new Sqlite(path, { readonly: existsSync(`${path}-wal`) });
  try {
    schemaVersion(db);
  } finally {
    db.close();
  }
}
