import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { eventually, run, start } from '../support/cli.js';
import { ecdc, newDb, write } from '../support/files.js';
import { healthOf, metricsOf, metricsUrl } from '../support/metrics.js';
import { startUpstream } from '../support/upstream.js';

const CHECK = 'last_check_timestamp_seconds{source="ecdc"}';
const EDITION = 'last_edition_timestamp_seconds{source="ecdc"}';
const DATE = 'last_date_timestamp_seconds{source="ecdc"}';
const REFUSALS = 'refusals_total{source="ecdc"}';
const FAILING = 'source_failing{source="ecdc"}';

it("follow shows each source's checks, editions and refusals, and is unhealthy while it refuses one", async () => {
  const [upstream, db, startedAt] = [await startUpstream(), newDb(), Math.floor(Date.now() / 1000)];
  upstream.files.set('/ecdc.csv', ecdc(1, '2020-05-20'));
  const following = ['follow', `${upstream.url}/ecdc.csv`, '--db', db, '--every', '200ms', '--metrics-port', '0'];
  const follower = start(following);
  await follower.says(/edition 1 loaded/);
  expect(await metricsUrl(follower)).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await healthOf(follower)).toEqual([200, 'ok\n']);
  const first = await metricsOf(follower);
  expect(first).toMatchObject({ [DATE]: Date.UTC(2020, 4, 20) / 1000, [REFUSALS]: 0, [FAILING]: 0 });
  expect(first[EDITION]).toBeGreaterThanOrEqual(startedAt);
  expect(first).not.toHaveProperty('kafka_up');
  await eventually(async () => expect((await metricsOf(follower))[CHECK]).toBeGreaterThan(first[EDITION] + 0.5));

  upstream.files.set('/ecdc.csv', ecdc(1, '2020-03-01'));
  await follower.says(/refused .*shrunk/);
  expect(await metricsOf(follower)).toMatchObject({ [EDITION]: first[EDITION], [REFUSALS]: 1, [FAILING]: 1 });
  expect(await healthOf(follower)).toEqual([503, 'ecdc: its latest edition did not load\n']);

  upstream.files.set('/ecdc.csv', ecdc(1, '2020-05-21'));
  await follower.says(/edition 2 loaded/);
  const mended = { [DATE]: Date.UTC(2020, 4, 21) / 1000, [FAILING]: 0 };
  expect(await metricsOf(follower)).toMatchObject({ ...mended, [REFUSALS]: 1 });
  expect((await follower.stop()).code).toBe(0);

  const stoppedAt = Date.now() / 1000;
  const restarted = start(following);
  await restarted.says(/unchanged/);
  const recalled = await metricsOf(restarted);
  expect(recalled).toMatchObject(mended);
  expect(recalled[EDITION]).toBeGreaterThanOrEqual(startedAt);
  expect(recalled[EDITION]).toBeLessThan(stoppedAt);

  const names = Object.keys(recalled).map((sample) => `epistream_${sample.replace(/\{.*/, '')}`);
  const rule = /expr:.*/.exec(readFileSync(new URL('../../docs/monitoring.md', import.meta.url), 'utf8'))[0];
  expect(names).toEqual(expect.arrayContaining(rule.match(/epistream_\w+/g)));
  await restarted.stop();
});

it('is healthy again once a file that could not be had is back, unchanged', async () => {
  const upstream = await startUpstream();
  upstream.files.set('/ecdc.csv', ecdc());
  const follower = start(['follow', `${upstream.url}/ecdc.csv`, '--db', newDb(), '--every=200ms', '--metrics-port=0']);
  await follower.says(/edition 1 loaded/);
  upstream.files.delete('/ecdc.csv');
  await follower.says(/404/);
  expect((await healthOf(follower))[0]).toBe(503);
  upstream.files.set('/ecdc.csv', ecdc());
  await follower.says(/unchanged/);
  expect(await healthOf(follower)).toEqual([200, 'ok\n']);
  await follower.stop();
});

it('a follower of nothing but an unknown file is unhealthy, and a port in use gets one line', async () => {
  const following = ['follow', write('notes.csv', 'a,b\n1,2\n'), '--metrics-port'];
  const follower = start([...following, '0', '--db', newDb()]);
  await follower.says(/refused/);
  expect(await healthOf(follower)).toEqual([503, 'an input was refused\n']);
  expect(await run([...following, new URL(await metricsUrl(follower)).port, '--db', newDb()])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: cannot listen on .*in use.*--metrics-port.*\n$/),
  });
  await follower.stop();
});

it.each([
  [['produce', 'a.csv', '--metrics-port', '0'], '--metrics-port goes with --every'],
  [['process', '--metrics-host', '::1'], '--metrics-host goes with --metrics-port'],
  [['process', '--metrics-port', 'x'], '--metrics-port must be a whole number'],
])('%s is a wrong call', async (args, message) => {
  expect(await run([...args, '--brokers', '127.0.0.1:1'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
