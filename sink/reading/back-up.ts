import { existsSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { Failure } from '../../core/failure.js';
import { databaseFailure } from '../database-failure.js';
import { Bookmarks } from '../writing/bookmarks.js';
import { inodeOf, lockForWriting } from '../writing/writer-lock.js';
import { openAsItIs } from './open-for-reading.js';

/** Writes a compact copy of the database as it is at one moment. It replaces only an earlier copy of the same one. */
export function backUp(path: string, target: string): void {
  const db = openAsItIs(path);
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

/** With the two names swapped, the backup would replace the database; so a copy may not have later editions. */
function isCopyOf(db: Database, target: string): boolean {
  const lastEdition = (one: Database): number =>
    one.prepare("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = '_edition'").pluck().get() as number;
  let other: Database | undefined;
  try {
    other = openAsItIs(target);
    return (
      new Bookmarks(other).databaseId() === new Bookmarks(db).databaseId() && lastEdition(other) <= lastEdition(db)
    );
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  } finally {
    other?.close();
  }
}
