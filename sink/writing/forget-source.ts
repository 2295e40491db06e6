import type { Derivations } from '../../core/derivations.js';
import { COVERAGE_SOURCES, rebuildCoverageClusters } from '../coverage-clusters.js';
import { databaseFailure } from '../database-failure.js';
import { refreshShown } from '../schema/shown.js';
import { Bookmarks } from './bookmarks.js';
import { EditionRegister } from './edition-register.js';
import { openForWriting } from './open-for-writing.js';
import { versionedTableNames } from './versioned-table.js';

/** Removes a source with all its editions, in one transaction. */
export function forgetSource(path: string, name: string, derivations: Derivations): void {
  const { db, close } = openForWriting(path);
  try {
    db.transaction(() => {
      new EditionRegister(db, derivations).abandonUnfinished();
      for (const table of [...versionedTableNames(db), '_window', '_revision', '_issue', '_place', '_edition']) {
        db.prepare(`DELETE FROM ${table} WHERE source = (SELECT id FROM _source WHERE name = ?)`).run(name);
      }
      db.prepare('DELETE FROM _source WHERE name = ?').run(name);
      refreshShown(db);
      new Bookmarks(db).forgetHistoryOf(name);
      if (COVERAGE_SOURCES.includes(name)) rebuildCoverageClusters(db, derivations);
    }).immediate();
  } catch (error) {
    throw databaseFailure(error, 'write', path);
  } finally {
    close({ discardIfNew: true });
  }
}
