import { statSync, writeFileSync } from 'node:fs';
import { populationFile } from '../../cli/demo/italy-files.js';
import { replay } from '../../library/replay.js';
import { summaryHistory } from '../histories.js';
import { EPISTREAM, race, ratio } from '../measure.js';
import type { Workbench } from '../workbench.js';

const EDITIONS = [1, 700, 1500, 2047, 2145];

/** Whole commands on a database of many editions: on the latest, and as of the edition at which each is slowest. */
export async function asOf(bench: Workbench): Promise<void> {
  const [db, exported, population] = [summaryHistory(bench), bench.path('as-of'), bench.path('population.csv')];
  console.log(`its database: ${(statSync(db).size / 1e6).toFixed(0)} MB`);
  // With a population there are coverage clusters, which are computed afresh for the past.
  writeFileSync(population, populationFile(1));
  await replay(population, { db });

  const queries = [
    'select count(*) from moving_average',
    "select * from moving_average where place = 'Lazio'",
    'select max(growth_pct) from incidence',
    'select max(increase_pct) from top_increase',
    'select count(*) from data_issue',
    'select count(*) from coverage_cluster',
  ];
  for (const args of [...queries.map((sql) => ['query', sql]), ['export', exported]]) {
    const contenders = [[], ...EDITIONS.map((edition) => ['--as-of', String(edition)])].map((flags) => ({
      command: [...EPISTREAM, ...args, '--db', db, ...flags],
      output: exported,
    }));
    const [latest, ...past] = race(contenders, bench.runs).map(({ seconds }) => seconds);
    const slowest = Math.max(...past);
    const what = args[0] === 'query' ? args[1] : args[0];
    console.log(
      `${what}: ${latest.toFixed(2)} s; as of ${EDITIONS[past.indexOf(slowest)]}, ${slowest.toFixed(2)} s, ${ratio(slowest, latest)}`,
    );
  }
}
