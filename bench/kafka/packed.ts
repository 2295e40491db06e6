import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { query } from '../../library/index.js';
import type { Broker } from '../../scripts/kafka/broker.js';
import { type CpuMeasurement, describe, measure, race, ratio, replaying, typical, usageOf } from '../measure.js';
import { sparkPeer } from '../peers.js';
import type { Workbench } from '../workbench.js';
import { ROLES, rolesApart } from './roles-apart.js';

/** Whole numbers, so that the order of adding does not matter. */
const CHECKS = [
  `SELECT count(*), sum(CAST(value AS INTEGER)), sum(CAST(average * 1000 AS INTEGER) % 1000003),
    sum(CAST(increase_pct * 1000 AS INTEGER) % 1000003) FROM moving_average`,
  'top_increase',
  'trend_cluster',
  'continent_week',
];

const checksOf = (db: string): Promise<unknown[]> => Promise.all(CHECKS.map((sql) => query(sql, { db })));
const withCpu = (used: CpuMeasurement): string => `${describe(used)}, ${used.cpuSeconds.toFixed(1)} CPU s`;

/** What `replay --brokers --packed` used, and what the broker did meanwhile. */
function replayPacked(input: string, db: string, broker: Broker): CpuMeasurement[] {
  const before = usageOf(broker.pid);
  const ours = measure(replaying(input, db, '--brokers', broker.address, '--topic-prefix', randomUUID(), '--packed'));
  const after = usageOf(broker.pid);
  return [ours, { ...after, seconds: ours.seconds, cpuSeconds: after.cpuSeconds - before.cpuSeconds }];
}

/** Packed rows at 100×, in one process and as roles, in turn with a replay in process. Returns the first of these. */
export async function packedAtHundred(bench: Workbench, broker: Broker): Promise<CpuMeasurement> {
  const input = bench.multiple(100);
  const databases = ['ours.db', 'kafka.db', 'roles.db'].map((name) => bench.path(name));
  const rounds: CpuMeasurement[][] = [];
  while (rounds.length < bench.runs) {
    rounds.push([
      measure(replaying(input, databases[0])),
      ...replayPacked(input, databases[1], broker),
      ...(await rolesApart(input, databases[2], broker)),
    ]);
  }
  const [inProcess, packed, brokers, ...roles] = rounds[0].map((_, at) => typical(rounds.map((round) => round[at])));
  const beside = ({ seconds }: CpuMeasurement): string => `${ratio(seconds, inProcess.seconds)} the time in process`;
  console.log(`100×, ${bench.rows.length * 100} rows`);
  console.log(`  in process   ${withCpu(inProcess)}`);
  console.log(
    `  packed       ${withCpu(packed)}, and ${brokers.cpuSeconds.toFixed(1)} of the broker; ${beside(packed)}`,
  );
  console.log(`  roles apart  ${roles[0].seconds.toFixed(2)} s; ${beside(roles[0])}`);
  roles.forEach(({ cpuSeconds, megabytes }, index) => {
    console.log(`    ${ROLES[index].padEnd(10)} ${cpuSeconds.toFixed(1)} CPU s, ${megabytes.toFixed(0)} MB`);
  });
  const wanted = await checksOf(databases[0]);
  for (const db of databases.slice(1)) assert.deepEqual(await checksOf(db), wanted, `${db} differs`);
  return packed;
}

export function sparkAtHundred(bench: Workbench, packed: CpuMeasurement): void {
  const output = bench.path('spark');
  const [spark] = race([{ command: sparkPeer()(bench.multiple(100), output), output }], bench.runs);
  console.log(`  Spark        ${withCpu(spark)}; packed is ${ratio(spark.seconds, packed.seconds)} as fast`);
}

/** Once. */
export function packedAtThousand(bench: Workbench, broker: Broker, hundred: CpuMeasurement): void {
  const [input, db] = [bench.multiple(1000), bench.path('thousand.db')];
  const [ours, brokers] = replayPacked(input, db, broker);
  const brokerCpu = `${brokers.cpuSeconds.toFixed(1)} of the broker`;
  console.log(
    `1000×, packed: ${withCpu(ours)}, and ${brokerCpu}; ${ratio(ours.seconds, hundred.seconds)} the time at 100×`,
  );
  for (const path of [db, input]) rmSync(path);
}
