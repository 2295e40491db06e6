import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ThreeNodes } from '../../scripts/kafka/three-nodes.js';
import { eventually } from '../support/cli.js';
import { digest, freshDigest } from '../support/database.js';
import { ecdc, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { canStartBroker } from '../support/prerequisites.js';

describe.runIf(canStartBroker)('on three nodes with min.insync.replicas=2', () => {
  let cluster = null;
  beforeAll(async () => {
    cluster = await ThreeNodes.create();
  });
  afterAll(() => cluster?.remove());

  const partitionsOf = async (kafka, topic) =>
    (await kafka.admin((admin) => admin.fetchTopicMetadata({ topics: [topic] }))).topics[0].partitions;

  it('nothing is lost by a rolling restart, or by kill -9 of a leader, in mid-edition', {
    timeout: 480_000,
  }, async () => {
    const kafka = await deployment({ partitions: 6, brokers: cluster.addresses, flags: ['--replication-factor', '3'] });
    const [processor, sink] = [kafka.processor(), kafka.sink()];
    await kafka.members(1);
    const leader = async () => cluster.nodes[(await partitionsOf(kafka, kafka.events))[0].leader - 1];
    const stops = [...cluster.nodes.map((node) => [() => node, 'SIGTERM']), [leader, 'SIGKILL']];

    for (const [index, [choose, signal]] of stops.entries()) {
      const input = write('ecdc.csv', ecdc(index + 1, '2020-12-14'));
      const [node, before] = [await choose(), await kafka.endOf(kafka.events)];
      const producer = kafka.producer(input, '--speed', '50');
      await eventually(async () => expect(await kafka.endOf(kafka.events)).toBeGreaterThan(before));
      expect(producer.code).toBeUndefined();
      await node.stop(signal);

      expect(await producer.exited).toMatchObject({ code: 0, stderr: expect.stringContaining('ecdc: sent') });
      const back = cluster.bringBack(node, [kafka.events, kafka.results]);
      await sink.says(new RegExp(`edition ${index + 1} loaded|abandoned`));
      await back;
      expect(sink.stderr + processor.stderr).not.toMatch(/abandoned|lost|recreated/);
      expect(await digest(kafka.db)).toEqual(await freshDigest(input));
    }
    await kafka.stop();
  });

  it('an existing topic with one replica gets a warning', async () => {
    const kafka = await deployment({ brokers: cluster.addresses });
    await kafka.createTopic(kafka.events, { replicationFactor: 1 });
    const { stderr } = await kafka.produce(write('ecdc.csv', ecdc()));
    expect(stderr).toMatch(/events has only 1 replica on a cluster of 3 brokers/);
  });

  it("the roles start while another's topic is offline, and give their own three replicas", async () => {
    const kafka = await deployment({ brokers: cluster.addresses });
    await kafka.createTopic('others', { numPartitions: -1, replicaAssignment: [{ partition: 0, replicas: [1] }] });
    await cluster.nodes[0].stop('SIGTERM');
    await eventually(() =>
      expect(cluster.nodes[1].withAdmin((admin) => admin.fetchTopicMetadata({ topics: ['others'] }))).rejects.toThrow(
        /no leader/,
      ),
    );

    const input = write('ecdc.csv', ecdc());
    const roles = [kafka.processor(), kafka.sink(), kafka.producer(input)];
    await kafka.finished(1);
    expect(await digest(kafka.db)).toEqual(await freshDigest(input));
    for (const topic of [kafka.events, kafka.results])
      for (const { replicas } of await partitionsOf(kafka, topic)) expect(replicas).toHaveLength(3);
    for (const { stderr } of roles) expect(stderr).not.toMatch(/replica/);
    await kafka.stop();
  });
});
