import { Failure } from '../../core/failure.js';
import { EmptyDatabase, openWithoutMigrating } from '../reading/open-for-reading.js';
import { removeDatabase } from './open-for-writing.js';
import { lockForWriting } from './writer-lock.js';

/** Deletes a database, but only if all that it holds is synthetic and nobody is writing to it. */
export function resetDemoDatabase(path: string): void {
  const unlock = lockForWriting(path);
  try {
    const db = openWithoutMigrating(path);
    const hasRealData = db.prepare('SELECT 1 FROM _edition WHERE NOT synthetic').get() !== undefined;
    db.close();
    if (hasRealData) {
      throw new Failure(
        `${path} holds data that is not the demo's, so it was left as it is. Move it, or name another file with --db`,
      );
    }
    removeDatabase(path);
  } catch (error) {
    if (!(error instanceof EmptyDatabase)) throw error;
  } finally {
    unlock();
  }
}
