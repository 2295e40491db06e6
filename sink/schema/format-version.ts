import { closeSync, openSync, readSync, statSync } from 'node:fs';

/** SQLite's `user_version` in the databases that this release writes. */
export const FORMAT_VERSION = 2;

const USER_VERSION_OFFSET = 60;

/** A look at the file's header, which spares loading SQLite. It can say yes of a file that needs nothing. */
export function mayBeOlderFormat(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false;
    const [fd, version] = [openSync(path, 'r'), Buffer.alloc(4)];
    readSync(fd, version, 0, version.length, USER_VERSION_OFFSET);
    closeSync(fd);
    return version.readUInt32BE() < FORMAT_VERSION;
  } catch {
    // Whoever opens it next says what is wrong.
    return false;
  }
}
