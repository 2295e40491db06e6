import { type Stats, statSync } from 'node:fs';

const LOOK_EVERY_MS = 250;

function filesOf(db: string): Stats[] {
  return [db, `${db}-wal`]
    .flatMap((path) => statSync(path, { throwIfNoEntry: false }) ?? [])
    .filter(({ size }) => size > 0);
}

/** The identity, size and time of a database's files, which differ after any write. */
export function stampOf(db: string): string {
  return filesOf(db)
    .map(({ ino, size, mtimeMs }) => `${ino}:${size}:${mtimeMs}`)
    .join();
}

/** Calls `onChange` while a database is being written, by any process. Returns the function that stops it. */
export function watchDatabase(db: string, onChange: () => void): () => void {
  let stamp = stampOf(db);
  let hadChanged = filesOf(db).some(({ mtimeMs }) => Math.abs(Date.now() - mtimeMs) < LOOK_EVERY_MS);
  const timer = setInterval(() => {
    const before = stamp;
    stamp = stampOf(db);
    // Once more after the last write, since a commit becomes visible a moment after its bytes.
    if (stamp !== before || hadChanged) onChange();
    hadChanged = stamp !== before;
  }, LOOK_EVERY_MS);
  return () => clearInterval(timer);
}
