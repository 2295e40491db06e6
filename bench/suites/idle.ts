import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Broker } from '../../scripts/kafka/broker.js';
import { EPISTREAM, usageOf } from '../measure.js';
import type { Workbench } from '../workbench.js';

const WARM_UP_SECONDS = 25;
const WATCH_SECONDS = 30;

/** The CPU that each Kafka role uses with nothing to do, once an edition has gone through. */
export async function idle(bench: Workbench): Promise<void> {
  const broker = await Broker.create(0);
  // With one partition, the second processor has none.
  const roles = [
    ['produce', bench.multiple(1), '--every', '1h'],
    ['process'],
    ['process'],
    ['sink', '--db', bench.path('idle.db')],
  ];
  const children = roles.map((args) =>
    spawn(EPISTREAM[0], [EPISTREAM[1], ...args, '--brokers', broker.address, '--partitions', '1']),
  );
  try {
    await setTimeout(WARM_UP_SECONDS * 1000);
    const before = children.map(({ pid }) => usageOf(pid).cpuSeconds);
    await setTimeout(WATCH_SECONDS * 1000);
    children.forEach(({ pid, stderr }, index) => {
      const percent = (100 * (usageOf(pid).cpuSeconds - before[index])) / WATCH_SECONDS;
      console.log(`${roles[index][0]}: ${percent.toFixed(1)}% of a core. It printed:\n${stderr.read()}`);
    });
  } finally {
    await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
    await broker.remove();
  }
}
