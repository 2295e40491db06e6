import { statSync } from 'node:fs';
import { median } from 'simple-statistics';
import { RESULT_SCHEMA } from '../../processor/registry.js';
import { Snapshot } from '../../sink/reading/snapshot.js';
import { measure, replaying } from '../measure.js';
import type { Workbench } from '../workbench.js';

/** The size of the database at 100×, and the time of its two commonest look-ups, each on a new connection. */
export function database(bench: Workbench): void {
  const db = bench.path('hundred.db');
  measure(replaying(bench.multiple(100), db));
  console.log(`${(statSync(db).size / (bench.rows.length * 100)).toFixed(1)} bytes per input row`);

  const place = bench.rows[0][bench.column('countriesAndTerritories')].replaceAll('_', ' ');
  const lookUps = [
    ["one place's series", 'SELECT * FROM moving_average WHERE place = ? ORDER BY date', `${place} 50`],
    ["one day's top 10", 'SELECT * FROM top_increase WHERE date = ? ORDER BY rank', '2020-11-01'],
  ];
  for (const [name, sql, parameter] of lookUps) {
    let rows = 0;
    const times = Array.from({ length: bench.runs }, () => {
      const startedAt = performance.now();
      const snapshot = new Snapshot(db, RESULT_SCHEMA);
      rows = snapshot.all(sql, [parameter]).length;
      snapshot.close();
      return performance.now() - startedAt;
    });
    console.log(`${name}: ${rows} rows in ${median(times).toFixed(1)} ms`);
  }
}
