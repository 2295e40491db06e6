// A database is in WAL mode while it has a writer, so that readers never wait. Without one it is a single file, which
// can be copied, or read by someone who cannot write to its folder.
import { accessSync, constants, existsSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { codeOf, Failure } from '../../core/failure.js';

export const PAGE_BYTES = 16_384;
const CHECKPOINT_EVERY_BYTES = 64 * 2 ** 20;
const READER_POLL_MS = 25;
const READER_NOTICE_MS = 2000;
const READER_TIMEOUT_MS = 10 * 60_000;

export function canWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function refuseIfLockedOut(path: string): void {
  const foreign = [`${path}-wal`, `${path}-shm`].filter((file) => existsSync(file) && !canWrite(file));
  if (foreign.length === 0) return;
  throw new Failure(
    `cannot write ${path}: ${foreign.join(' and ')} cannot be written, as after a query by another user. Make them ` +
      'yours with chown or, if the -wal file is empty and nothing has the database open, delete both',
  );
}

/** Runs what needs the file to itself, at once or not at all: waiting inside SQLite would hold up new readers. */
function withoutWaiting<Value>(db: Database, work: () => Value): Value | undefined {
  const timeout = db.pragma('busy_timeout', { simple: true });
  db.pragma('busy_timeout = 0');
  try {
    return work();
  } catch (error) {
    if (!codeOf(error).startsWith('SQLITE_BUSY')) throw error;
    return undefined;
  } finally {
    db.pragma(`busy_timeout = ${timeout}`);
  }
}

/** The switch changes two bytes of the header. It locks readers out, so it waits for no journal and no disk. */
function switchTo(db: Database, mode: 'wal' | 'memory'): boolean {
  db.pragma('synchronous = OFF');
  const reached = withoutWaiting(db, () => {
    if (db.pragma('journal_mode', { simple: true }) !== 'wal') db.pragma('journal_mode = MEMORY');
    return db.pragma(`journal_mode = ${mode}`, { simple: true });
  });
  db.pragma('synchronous = NORMAL');
  return reached !== undefined;
}

/** Waits for any query that began before this writer came, since SQLite cannot switch to WAL mode during one. */
export function startJournal(db: Database, notice: (text: string) => void): void {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  for (let waitedMs = 0; !switchTo(db, 'wal'); waitedMs += READER_POLL_MS) {
    if (waitedMs === READER_NOTICE_MS) notice(`waiting for a query that another program is running on ${db.name}`);
    if (waitedMs >= READER_TIMEOUT_MS)
      throw new Failure(`cannot write ${db.name}: another program keeps a query open on it`);
    Atomics.wait(sleeper, 0, 0, READER_POLL_MS);
  }
  db.pragma(`wal_autocheckpoint = ${CHECKPOINT_EVERY_BYTES / PAGE_BYTES}`);
  db.pragma(`journal_size_limit = ${CHECKPOINT_EVERY_BYTES}`);
}

/** Moves what is committed into the database's own file. False if a reader of an earlier state is in the way. */
export function checkpoint(db: Database): boolean {
  const result = withoutWaiting(db, () => db.pragma('wal_checkpoint(TRUNCATE)') as Array<{ busy: number }>);
  return result?.[0].busy === 0;
}

/** While another program has it open, the database stays in WAL mode. */
export function stopJournal(db: Database): void {
  if (checkpoint(db)) switchTo(db, 'memory');
}
