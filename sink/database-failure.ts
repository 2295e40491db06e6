import { existsSync } from 'node:fs';
import { causeOf, codeOf, Failure, isSystemError } from '../core/failure.js';

export function notOurDatabase(path: string): Failure {
  return new Failure(`${path} is not an epistream database; it was left untouched. Choose another file with --db`);
}

/** Words an error of SQLite or of the file system for the user. Any other error is a bug, and is passed on. */
export function databaseFailure(error: unknown, verb: 'read' | 'write', path: string): unknown {
  const code = codeOf(error);
  if (code === 'SQLITE_NOTADB') return notOurDatabase(path);
  const hasWal = existsSync(`${path}-wal`);
  if (code === 'SQLITE_READONLY_DIRECTORY' || (hasWal && /^SQLITE_(CANTOPEN|READONLY)/.test(code))) {
    return new Failure(
      `cannot ${verb} ${path}: SQLite needs write access to its folder, for ${path}-wal and ${path}-shm. Copy the ` +
        'database with those two to a folder of your own, or have its owner run "epistream backup"',
    );
  }
  if (code === 'SQLITE_FULL' || code === 'SQLITE_IOERR_WRITE' || code === 'SQLITE_IOERR_SHMSIZE') {
    return new Failure(
      `cannot ${verb} ${path}: the disk is full or failing. The last finished edition is intact; ` +
        'free some space and run the command again',
    );
  }
  return code.startsWith('SQLITE_') || isSystemError(error)
    ? new Failure(`cannot ${verb} ${path}: ${causeOf(error)}`)
    : error;
}
