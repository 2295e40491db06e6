import { execFileSync } from 'node:child_process';
import { describe, EPISTREAM, race, ratio, replaying } from '../measure.js';
import { duckdbPeer, peerPath, sparkPeer } from '../peers.js';
import type { Workbench } from '../workbench.js';

/** epistream beside DuckDB and Spark, at 1× and 100×, with a check that all three agree. */
export function peers(bench: Workbench): void {
  const [duckdb, spark] = [duckdbPeer(), sparkPeer()];
  const [db, duckdbFile, sparkFolder, exported] = ['ours.db', 'theirs.duckdb', 'spark', 'export'].map((name) =>
    bench.path(name),
  );
  for (const copies of [1, 100]) {
    const input = bench.multiple(copies);
    const [ours, theirs, sparks] = race(
      [
        replaying(input, db),
        { command: duckdb(input, duckdbFile), output: duckdbFile },
        { command: spark(input, sparkFolder), output: sparkFolder },
      ],
      bench.runs,
    );
    if (copies === 100) bench.atHundred = ours;
    console.log(`${copies}×, ${bench.rows.length * copies} rows`);
    console.log(`  epistream  ${describe(ours)}`);
    console.log(`  DuckDB     ${describe(theirs)}; epistream takes ${ratio(ours.seconds, theirs.seconds)} its time`);
    console.log(`  Spark      ${describe(sparks)}; epistream is ${ratio(sparks.seconds, ours.seconds)} as fast`);

    execFileSync(EPISTREAM[0], [EPISTREAM[1], 'export', exported, '--db', db], { stdio: 'pipe' });
    execFileSync(process.execPath, [peerPath('duckdb/compare.mjs'), exported, duckdbFile, sparkFolder], {
      stdio: 'inherit',
    });
  }
}
