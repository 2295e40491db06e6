import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Broker, freePort } from '../../scripts/kafka/broker.js';
import { run, succeed } from '../support/cli.js';
import { digest, freshDigest } from '../support/database.js';
import { ecdc, newDb, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { longReplay } from '../support/kafka-cases.js';
import { canStartBroker } from '../support/prerequisites.js';

describe.runIf(canStartBroker)('a broker of its own', () => {
  const secure = { port: 0, username: 'analyst', password: 'only-for-this-test' };
  const file = write('ecdc.csv', ecdc());
  let broker = null;
  beforeAll(async () => {
    secure.port = await freePort();
    broker = await Broker.create(0, secure);
  });
  afterAll(() => broker?.remove());

  const replaying = (db) => [
    'replay',
    file,
    '--db',
    db,
    '--brokers',
    `localhost:${secure.port}`,
    '--sasl-username',
    secure.username,
  ];

  it.each(['plain', 'scram-sha-256', 'scram-sha-512'])(
    'is reached over TLS with SASL %s, and no secret is shown or stored',
    async (mechanism) => {
      const db = newDb();
      const env = { EPISTREAM_SASL_PASSWORD: secure.password, EPISTREAM_TLS_CA: broker.certificatePath };
      const { stderr } = await succeed([...replaying(db), '--sasl-mechanism', mechanism], { env });
      expect(stderr + readFileSync(db, 'latin1')).not.toContain(secure.password);
      expect(await digest(db)).toEqual(await freshDigest(file));
    },
  );

  it('refuses a wrong password and an unknown certificate, each in one line', async () => {
    const wrong = await run([
      ...replaying(newDb()),
      '--tls-ca',
      broker.certificatePath,
      '--sasl-password',
      'guessed-secret',
    ]);
    expect([wrong.code, wrong.stderr]).toEqual([1, expect.stringMatching(/^error: .*authentication failed.*\n$/i)]);
    expect(wrong.stderr).not.toContain('guessed-secret');
    const untrusted = await run([...replaying(newDb()), '--tls', '--sasl-password', secure.password]);
    expect([untrusted.code, untrusted.stderr]).toEqual([1, expect.stringMatching(/^error: .*certificate.*\n$/)]);
  });

  it('is waited for when it restarts in mid-replay', async () => {
    const [{ input, expectIn }, kafka] = [longReplay(), await deployment({ brokers: broker.address })];
    const roles = [kafka.processor(), kafka.sink(), kafka.producer(input, '--speed', '40')];
    await kafka.midway();
    await broker.stop();
    await roles[1].says(/waiting for it/);
    await broker.start();
    await kafka.finished(1);
    await expectIn(kafka.db);
    expect((await roles[2].exited).code).toBe(0);
    await kafka.stop();
  });
});
