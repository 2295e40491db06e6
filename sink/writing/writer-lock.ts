import { lstatSync, readlinkSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { codeOf, Failure } from '../../core/failure.js';

export class WriterPresent extends Failure {}

export const inodeOf = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.ino;

/** Where a symbolic link leads, even to a file that does not exist yet. */
function throughLinks(path: string, hops = 40): string {
  if (hops === 0 || !lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return throughLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)), hops - 1);
}

/**
 * Claims a database for one writer, and returns the function that releases it.
 *
 * A writer commits many times, so SQLite's own lock would let a second one in between. This holds an exclusive
 * transaction on an empty file beside the database instead, which the system releases however the process dies.
 */
export function lockForWriting(databasePath: string): () => void {
  const path = `${throughLinks(databasePath)}-lock`;
  // Closing any descriptor of a file drops the process's locks on it, so an existing file is not opened here.
  try {
    writeFileSync(path, '', { flag: 'wx' });
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
  const inode = inodeOf(path);
  const lock = new Sqlite(path, { timeout: 0 });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw error;
    throw new WriterPresent(
      `another epistream is writing to ${databasePath}; wait for it to finish, or use another --db`,
    );
  }
  if (inode === undefined || inodeOf(path) !== inode) {
    // The previous holder removed the file as we opened it, so this lock guards nothing.
    lock.close();
    return lockForWriting(databasePath);
  }
  return () => {
    // Windows cannot remove an open file; elsewhere it must go while the lock still holds.
    if (process.platform === 'win32') lock.close();
    rmSync(path, { force: true });
    lock.close();
  };
}
