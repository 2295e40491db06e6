import { execFileSync } from 'node:child_process';
import { median } from 'simple-statistics';
import type { Broker } from '../../scripts/kafka/broker.js';
import { measure, replaying } from '../measure.js';
import { peerPath } from '../peers.js';
import type { Workbench } from '../workbench.js';

/** A whole `replay --brokers` at 10×, beside kafkajs alone moving the same event records on the same broker. */
export function singleRows(bench: Workbench, broker: Broker): void {
  // The first round only warms the broker's JVM up.
  const [, ...rounds] = Array.from({ length: bench.runs + 1 }, (_, round) => {
    const flags = ['--brokers', broker.address, '--topic-prefix', `bench${round}`];
    const ours = measure(replaying(bench.multiple(10), bench.path('kafka.db'), ...flags));
    const output = execFileSync(process.execPath, [
      '--no-warnings',
      peerPath('bare-kafkajs.mjs'),
      broker.address,
      `bench${round}.events`,
    ]);
    return { ours, bare: JSON.parse(output.toString()) as { records: number; seconds: number } };
  });
  const { records } = rounds[0].bare;
  const ours = median(rounds.map((round) => round.ours.seconds));
  const bare = median(rounds.map((round) => round.bare.seconds));
  const peak = Math.max(...rounds.map((round) => round.ours.megabytes));
  console.log(`10×, a record for each row: ${records} records`);
  console.log(`  bare kafkajs  ${bare.toFixed(2)} s, ${Math.round(records / bare)} records/s`);
  console.log(`  epistream     ${ours.toFixed(2)} s, ${Math.round(records / ours)} records/s, ${peak.toFixed(0)} MB`);
  console.log(`  ${((100 * bare) / ours).toFixed(0)}% of the bare rate`);
}
