import { type ChildProcessWithoutNullStreams, execFile, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { promisify } from 'node:util';
import type { Broker } from '../../scripts/kafka/broker.js';
import { type CpuMeasurement, EPISTREAM, TIMED, usageIn, usageOf } from '../measure.js';

export const ROLES = ['produce', 'process 1', 'process 2', 'sink', 'broker'] as const;

function loadedBy(sink: ChildProcessWithoutNullStreams): Promise<void> {
  let said = '';
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`the sink did not load the edition:\n${said}`));
    sink.on('exit', fail).stderr.on('data', (text: Buffer) => {
      said += text;
      if (/abandoned|refused|stalled/.test(said)) fail();
      if (/edition 1 loaded/.test(said)) resolve();
    });
  });
}

/** Starts a packed producer, two processors and a sink together. Gives what each of `ROLES` used until the edition was loaded. */
export async function rolesApart(input: string, db: string, broker: Broker): Promise<CpuMeasurement[]> {
  for (const suffix of ['', '-wal', '-shm']) rmSync(db + suffix, { force: true });
  spawnSync('sync');
  const [node, main] = EPISTREAM;
  const flags = ['--brokers', broker.address, '--topic-prefix', randomUUID()];
  const [startedAt, before] = [performance.now(), usageOf(broker.pid)];
  const services = [['process'], ['process'], ['sink', '--db', db]].map((args) =>
    spawn(node, [main, ...args, ...flags]),
  );
  try {
    const producing = promisify(execFile)('time', [...TIMED, ...EPISTREAM, 'produce', input, '--packed', ...flags]);
    const [{ stderr }] = await Promise.all([producing, loadedBy(services[2])]);
    const seconds = (performance.now() - startedAt) / 1000;
    const after = usageOf(broker.pid);
    const brokers = { ...after, cpuSeconds: after.cpuSeconds - before.cpuSeconds };
    return [usageIn(stderr), ...services.map(({ pid }) => usageOf(pid)), brokers].map((used) => ({ ...used, seconds }));
  } finally {
    await Promise.all(services.map((service) => service.kill() && once(service, 'exit')));
  }
}
