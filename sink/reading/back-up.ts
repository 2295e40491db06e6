import { existsSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { Failure } from '../../core/failure.js';
import { databaseFailure } from '../database-failure.js';
import { Bookmarks } from '../writing/bookmarks.js';
import { inodeOf, lockForWriting } from '../writing/writer-lock.js';
import { lastEditionNumber } from './as-of.js';
import { openWithoutMigrating } from './open-for-reading.js';

/** Writes a compact copy of the database as it is at one moment. It replaces only an earlier copy of the same one. */
export function backUp(path: string, target: string): void {
  const db = openWithoutMigrating(path);
  const partial = `${target}.partial`;
  let unlock: (() => void) | undefined;
  try {
    if (inodeOf(target) === inodeOf(path)) throw new Failure(`${target} is the database itself; name another file`);
    if (existsSync(target) && !isCopyOf(db, target)) {
      throw new Failure(`${target} is not a backup of ${path}, so it was left as it is; name another file`);
    }
    unlock = lockForWriting(target);
    rmSync(partial, { force: true });
    // The copy is no more open to others than the database, or than the copy that it replaces, even while it is written.
    const shared = statSync(path).mode & (statSync(target, { throwIfNoEntry: false })?.mode ?? 0o666);
    writeFileSync(partial, '', { flag: 'wx', mode: 0o600 | (shared & 0o066) });
    db.prepare('VACUUM INTO ?').run(partial);
    for (const suffix of ['-wal', '-shm']) rmSync(target + suffix, { force: true });
    renameSync(partial, target);
  } catch (error) {
    if (unlock) rmSync(partial, { force: true });
    throw databaseFailure(error, 'write', target);
  } finally {
    unlock?.();
    db.close();
  }
}

/** A file with later editions does not count: the user has probably swapped the two names, and would lose the database. */
function isCopyOf(db: Database, target: string): boolean {
  let other: Database | undefined;
  try {
    other = openWithoutMigrating(target);
    const isSameDatabase = new Bookmarks(other).databaseId() === new Bookmarks(db).databaseId();
    return isSameDatabase && lastEditionNumber(other) <= lastEditionNumber(db);
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  } finally {
    other?.close();
  }
}
