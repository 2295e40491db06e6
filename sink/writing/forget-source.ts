import type { ResultSchema } from '../../core/derivation.js';
import { databaseFailure } from '../database-failure.js';
import { dropUnusedUserTables } from '../schema/user-tables.js';
import { versionedTableNames } from '../schema/versioned.js';
import { Bookmarks } from './bookmarks.js';
import { EditionRegister } from './edition-register.js';
import { openForWriting } from './open-for-writing.js';

/** Removes a source with all its editions, in one transaction. */
export function forgetSource(path: string, name: string, schema: ResultSchema): void {
  const { db, close } = openForWriting(path, schema);
  try {
    db.transaction(() => {
      const editions = new EditionRegister(db, schema);
      editions.abandonUnfinished();
      for (const table of [...versionedTableNames(db), '_window', '_revision', '_issue', '_place', '_edition']) {
        db.prepare(`DELETE FROM ${table} WHERE source = (SELECT id FROM _source WHERE name = ?)`).run(name);
      }
      db.prepare('DELETE FROM _source WHERE name = ?').run(name);
      editions.refreshJoins(name);
      new Bookmarks(db).forgetHistoryOf(name);
      dropUnusedUserTables(db);
    }).immediate();
  } catch (error) {
    throw databaseFailure(error, 'write', path);
  } finally {
    close({ discardIfNew: true });
  }
}
