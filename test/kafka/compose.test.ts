import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import manifest from '../../package.json' with { type: 'json' };
import { dashboardUrl, start } from '../support/cli.js';
import { digest, freshDigest } from '../support/database.js';
import { ecdc, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { metricsUrl } from '../support/metrics.js';
import { hasKafka } from '../support/prerequisites.js';
import { startUpstream } from '../support/upstream.js';

const read = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');
const { kafka: brokerService, ...roles } = parse(read('docker-compose.yml'), { merge: true }).services;

it('publishes ports on loopback only, and runs the file that `bin` names', () => {
  for (const port of [brokerService, ...Object.values(roles)].flatMap(({ ports = [] }) => ports))
    expect(port).toMatch(/^127\.0\.0\.1:/);
  expect(read('Dockerfile')).toContain(`ENTRYPOINT ["node", "/app/${manifest.bin.epistream}"]`);
  for (const folder of manifest.files) expect(read('Dockerfile')).toContain(`/app/${folder} ${folder}\n`);
});

describe.runIf(hasKafka)("the compose file's commands", () => {
  it('work together as processes, with three processors', async () => {
    const [kafka, upstream] = [await deployment(), await startUpstream()];
    upstream.files.set('/ecdc.csv', ecdc());
    const brokerInside = /CONTAINERS:\/\/([^,]+)/.exec(brokerService.environment.KAFKA_ADVERTISED_LISTENERS)[1];
    // Only what a container would have of its own is replaced: the broker's name, the volume, the address and the inputs.
    const launch = ({ command }) =>
      start(
        command
          .replace(/\$\{EPISTREAM_INPUTS:-[^}]*\}/, `${upstream.url}/ecdc.csv`)
          .replace(brokerInside, `${kafka.settings.brokers} --topic-prefix ${kafka.prefix}`)
          .replace('/data/epistream.db', kafka.db)
          .replace('0.0.0.0 --port 8080', '127.0.0.1 --port 0')
          .replace(/\$\{EPISTREAM_ALLOW_HOST:-([^}]*)\}/, '$1')
          .replace('--metrics-port 9464', '--metrics-port 0')
          .split(' '),
      );
    const services = [roles.dashboard, roles.producer, roles.sink, roles.watcher, ...Array(3).fill(roles.processor)];
    const running = services.map(launch);

    await kafka.finished(1);
    expect(await digest(kafka.db)).toEqual(await freshDigest(write('ecdc.csv', ecdc())));
    const overview = await (await fetch(`${await dashboardUrl(running[0])}api/overview`)).json();
    expect(overview, JSON.stringify(overview)).toMatchObject({ sources: [{ source: 'ecdc', status: 'done' }] });
    const healthChecks = await Promise.all(
      services.map(async ({ command, healthcheck }, index) => {
        const [, , ...args] = healthcheck.test;
        const { port } = new URL(await (index === 0 ? dashboardUrl : metricsUrl)(running[index]));
        const own = args.map((arg) => arg.replace(/-port (\d+)/.exec(command)[1], port));
        return () => spawnSync(process.execPath, own).status;
      }),
    );
    for (const check of healthChecks) expect(check()).toBe(0);
    for (const exit of await Promise.all(running.map((role) => role.stop())))
      expect(exit).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/warning/i) });
    expect(healthChecks[1]()).toBe(1);
  });
});
