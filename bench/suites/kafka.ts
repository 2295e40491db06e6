import { execFileSync } from 'node:child_process';
import { median } from 'simple-statistics';
import { COMPRESSIONS, DEFAULT_COMPRESSION } from '../../log/kafka/settings.js';
import { Broker } from '../../scripts/kafka/broker.js';
import { measure, replaying } from '../measure.js';
import { peerPath } from '../peers.js';
import type { Workbench } from '../workbench.js';

export async function kafka(bench: Workbench): Promise<void> {
  const broker = await Broker.create(0);
  try {
    editionBytes(bench, broker);
    throughput(bench, broker);
  } finally {
    await broker.remove();
  }
}

/** What one edition adds to the two topics on the broker's disk. Each is sent whole, however little has changed. */
function editionBytes(bench: Workbench, broker: Broker): void {
  for (const compression of COMPRESSIONS) {
    const flags = ['--brokers', broker.address, '--topic-prefix', compression, '--compression', compression];
    measure(replaying(bench.multiple(1), bench.path('kafka.db'), ...flags));
    const [events, results] = ['events', 'results'].map((log) => broker.storedBytes(`${compression}.${log}`) / 1e6);
    const parts = `${events.toFixed(2)} of events, ${results.toFixed(2)} of results`;
    const name = compression === DEFAULT_COMPRESSION ? `${compression} (the default)` : compression;
    console.log(`1× with ${name}: ${(events + results).toFixed(2)} MB (${parts})`);
  }
}

/** A whole `replay --brokers` at 10×, beside kafkajs alone moving the same event records on the same broker. */
function throughput(bench: Workbench, broker: Broker): void {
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
  console.log(`10×, ${records} records`);
  console.log(`  bare kafkajs  ${bare.toFixed(2)} s, ${Math.round(records / bare)} records/s`);
  console.log(`  epistream     ${ours.toFixed(2)} s, ${Math.round(records / ours)} records/s, ${peak.toFixed(0)} MB`);
  console.log(`  ${((100 * bare) / ours).toFixed(0)}% of the bare rate`);
}
