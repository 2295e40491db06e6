import { Failure } from '../../core/failure.js';
import { openForWriting, removeDatabase } from './open-for-writing.js';

/** Deletes a database, but only if all that it holds is synthetic and nobody is writing to it. */
export function resetDemoDatabase(path: string): void {
  const { db, close } = openForWriting(path);
  const hasRealData = db.prepare('SELECT 1 FROM _edition WHERE NOT synthetic').get() !== undefined;
  close();
  if (hasRealData) {
    throw new Failure(
      `${path} holds data that is not the demo's, so it was left as it is. Move it, or name another file with --db`,
    );
  }
  removeDatabase(path);
}
