import { statSync } from 'node:fs';

const LOOK_EVERY_MS = 250;

function stampOf(db: string): string {
  return [db, `${db}-wal`]
    .map((path) => statSync(path, { throwIfNoEntry: false }))
    .map((stats) => (stats?.size ? `${stats.ino}:${stats.size}:${stats.mtimeMs}` : ''))
    .join();
}

/** Calls `onChange` while a database is being written, by any process. Returns the function that stops it. */
export function watchDatabase(db: string, onChange: () => void): () => void {
  let stamp = stampOf(db);
  let hadChanged = false;
  const timer = setInterval(() => {
    const before = stamp;
    stamp = stampOf(db);
    // Once more after the last write, since a commit becomes visible a moment after its bytes.
    if (stamp !== before || hadChanged) onChange();
    hadChanged = stamp !== before;
  }, LOOK_EVERY_MS);
  return () => clearInterval(timer);
}
