import { closeSync, openSync, readSync, statSync } from 'node:fs';

/** SQLite's `user_version` in the databases that this release writes. */
export const FORMAT_VERSION = 3;

const HEADER_BYTES = 100;
const READ_VERSION_AT = 19;
const USER_VERSION_AT = 60;

/**
 * What the first bytes of a file say, without loading SQLite. A WAL can hold a later version.
 * Closing a file drops the process's locks on it, so this is only for a process that does not have it open.
 */
export function readFileHeader(path: string): { readonly version: number; readonly isWal: boolean } | undefined {
  try {
    if (!statSync(path).isFile()) return undefined;
    const [fd, header] = [openSync(path, 'r'), Buffer.alloc(HEADER_BYTES)];
    readSync(fd, header);
    closeSync(fd);
    return { version: header.readUInt32BE(USER_VERSION_AT), isWal: header[READ_VERSION_AT] === 2 };
  } catch {
    // Whoever opens it next says what is wrong.
    return undefined;
  }
}
