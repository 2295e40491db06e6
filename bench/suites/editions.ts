import { copyFileSync, statSync, writeFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { replay } from '../../library/replay.js';
import { versionedTableNames } from '../../sink/schema/versioned.js';
import { dailyEditions, EDITIONS } from '../daily-editions.js';
import { describe, race, ratio, replaying } from '../measure.js';
import type { Workbench } from '../workbench.js';

function describeSize(path: string): string {
  const db = new Sqlite(path);
  const counts = versionedTableNames(db).map(
    (table) => db.prepare(`SELECT count(*) FROM ${table}`).pluck().get() as number,
  );
  db.close();
  const [bytes, results] = [statSync(path).size, counts.reduce((sum, count) => sum + count)];
  return `${(bytes / 1e6).toFixed(1)} MB for ${results} distinct results, ${(bytes / results).toFixed(0)} bytes each`;
}

/** A hundred daily editions in one database: its size, and the cost and memory of one more. */
export async function editions(bench: Workbench): Promise<void> {
  const [input, db, next, fresh] = ['edition.csv', 'editions.db', 'next.db', 'fresh.db'].map((name) =>
    bench.path(name),
  );
  let edition = 0;
  for (const text of dailyEditions(bench)) {
    writeFileSync(input, text);
    if ([2, 50, EDITIONS].includes(++edition)) {
      const onTop = { ...replaying(input, next), prepare: () => copyFileSync(db, next) };
      const [later, first] = race([onTop, replaying(input, fresh)], bench.runs);
      console.log(
        `edition ${edition}: ${describe(later)}; ${ratio(later.seconds, first.seconds)} a fresh replay (${describe(first)})`,
      );
      console.log(`  database: ${describeSize(next)}; a fresh one: ${describeSize(fresh)}`);
    }
    await replay(input, { db });
  }
}
