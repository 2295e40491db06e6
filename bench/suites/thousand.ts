import { rmSync } from 'node:fs';
import { describe, measure, race, ratio, replaying } from '../measure.js';
import type { Workbench } from '../workbench.js';

/** One run at 1000×, where the sort spills to disk. */
export function thousand(bench: Workbench): void {
  const db = bench.path('thousand.db');
  const hundred = bench.atHundred ?? race([replaying(bench.multiple(100), db)], bench.runs)[0];
  const large = measure(replaying(bench.multiple(1000), db));
  console.log(
    `1000×, ${bench.rows.length * 1000} rows: ${describe(large)}; ${ratio(large.seconds, hundred.seconds)} the time at 100×`,
  );
  for (const path of [db, bench.multiple(1000)]) rmSync(path);
}
