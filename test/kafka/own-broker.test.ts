import { readFileSync } from 'node:fs';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Broker, freePort } from '../../scripts/kafka/broker.js';
import { credentialsIn } from '../../scripts/kafka/security.js';
import { eventually, run, start, succeed } from '../support/cli.js';
import { digest, freshDigest } from '../support/database.js';
import { ecdc, newDb, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { longReplay } from '../support/kafka-cases.js';
import { healthOf, metricsOf } from '../support/metrics.js';
import { canStartBroker } from '../support/prerequisites.js';

describe.runIf(canStartBroker)('a broker of its own', () => {
  const secure = { saslPort: 0, certificatePort: 0, username: 'analyst', password: 'only-for-this-test' };
  const file = write('ecdc.csv', ecdc());
  let broker = null;
  beforeAll(async () => {
    [secure.saslPort, secure.certificatePort] = await Promise.all([freePort(), freePort()]);
    broker = await Broker.create(0, secure);
  });
  afterAll(() => broker?.remove());

  const authority = () => credentialsIn(broker.folder, 'localhost').cert;
  const replaying = (db) => [
    'replay',
    file,
    '--db',
    db,
    '--brokers',
    `localhost:${secure.saslPort}`,
    '--sasl-username',
    secure.username,
  ];

  it.each(['plain', 'scram-sha-256', 'scram-sha-512'])(
    'is reached over TLS with SASL %s, and no secret is shown or stored',
    async (mechanism) => {
      const db = newDb();
      const env = { EPISTREAM_SASL_PASSWORD: secure.password, EPISTREAM_TLS_CA: authority() };
      const { stderr } = await succeed([...replaying(db), '--sasl-mechanism', mechanism], { env });
      expect(stderr + readFileSync(db, 'latin1')).not.toContain(secure.password);
      expect(await digest(db)).toEqual(await freshDigest(file));
    },
  );

  it('refuses a wrong password and an unknown certificate, each in one line', async () => {
    const wrong = await run([...replaying(newDb()), '--tls-ca', authority(), '--sasl-password', 'guessed-secret']);
    expect([wrong.code, wrong.stderr]).toEqual([1, expect.stringMatching(/^error: .*authentication failed.*\n$/i)]);
    expect(wrong.stderr).not.toContain('guessed-secret');
    const untrusted = await run([...replaying(newDb()), '--tls', '--sasl-password', secure.password]);
    expect([untrusted.code, untrusted.stderr]).toEqual([1, expect.stringMatching(/^error: .*certificate.*\n$/)]);
  });

  it('takes a client certificate, and each ACL that it lacks is named until those in the manual are given', async () => {
    const kafka = await deployment({ brokers: broker.address });
    const { cert, key } = credentialsIn(broker.folder, 'client');
    const anonymous = [
      '--brokers',
      `localhost:${secure.certificatePort}`,
      '--topic-prefix',
      kafka.prefix,
      '--tls-ca',
      authority(),
    ];
    const flags = [...anonymous, '--tls-cert', cert, '--tls-key', key];
    const [produce, sink] = [
      ['produce', file],
      ['sink', '--db', kafka.db],
    ];
    const expectLack = async (args, right) => {
      const { code, stderr } = await run([...args, ...flags]);
      expect([code, stderr.split('\n').at(-2)]).toEqual([
        1,
        expect.stringMatching(`^error: .*lacks the ACL ${right}$`),
      ]);
    };
    const allow = (operation, resource) => {
      const acl = {
        resourceType: kafkajs.AclResourceTypes[resource],
        resourceName: `${kafka.prefix}.`,
        resourcePatternType: kafkajs.ResourcePatternTypes.PREFIXED,
        principal: 'User:CN=client',
        host: '*',
        operation: kafkajs.AclOperationTypes[operation],
        permissionType: kafkajs.AclPermissionTypes.ALLOW,
      };
      return kafka.admin((admin) => admin.createAcls({ acl: [acl] }));
    };

    expect(await run([...produce, ...anonymous])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^error: cannot connect/),
    });
    await expectLack(['process'], `READ on the topic ${kafka.events}`);
    await allow('READ', 'TOPIC');
    await expectLack(produce, `CREATE on the topic ${kafka.events}`);
    for (const topic of [kafka.events, kafka.results]) await kafka.createTopic(topic);
    await Promise.all([
      expectLack(produce, `WRITE on the topic ${kafka.events}`),
      expectLack(['process'], `READ on the group ${kafka.prefix}.processors`),
      expectLack(sink, `READ on the groups with the prefix ${kafka.results}-`),
    ]);
    await allow('WRITE', 'TOPIC');
    await allow('READ', 'GROUP');

    const roles = [produce, ['process'], sink].map((args) => start([...args, ...flags]));
    await kafka.finished(1);
    expect(await digest(kafka.db)).toEqual(await freshDigest(file));
    await eventually(async () => expect(await kafka.lagOf(roles[2])).toBe(0));
    for (const role of roles) expect((await role.stop()).stderr).not.toMatch(/note|error/);
  });

  it('stores a fifth of the bytes or less, unless --compression says none', async () => {
    const stored = async (...flags) => {
      const kafka = await deployment({ brokers: broker.address, partitions: 1 });
      await kafka.produce(file, ...flags);
      return broker.storedBytes(kafka.events);
    };
    const [packed, plain] = await Promise.all([stored(), stored('--compression', 'none')]);
    expect(packed).toBeLessThan(plain / 5);
  });

  it('is waited for when it restarts in mid-replay', async () => {
    const [{ input, expectIn }, kafka] = [longReplay(), await deployment({ brokers: broker.address })];
    const roles = [kafka.processor(), kafka.sink('--metrics-port', '0'), kafka.producer(input, '--speed', '40')];
    await kafka.midway();
    await broker.stop();
    await roles[1].says(/waiting for it/);
    expect(await healthOf(roles[1])).toEqual([503, 'Kafka is not available\n']);
    expect(await metricsOf(roles[1])).toMatchObject({ kafka_up: 0 });
    await broker.start();
    await kafka.finished(1);
    await expectIn(kafka.db);
    expect(await healthOf(roles[1])).toEqual([200, 'ok\n']);
    expect((await roles[2].exited).code).toBe(0);
    await kafka.stop();
  });
});
