import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';
import { expect, inject } from 'vitest';
import { Cluster } from '../../log/kafka/cluster.js';
import { eventually, start, succeed } from './cli.js';
import { value } from './database.js';
import { newDb } from './files.js';

/** A set of topics and a database of their own, and the roles to run on them. */
export async function deployment({ partitions = 4, brokers = inject('brokers') } = {}) {
  const prefix = `test-${randomUUID()}`;
  const db = newDb();
  const flags = ['--brokers', brokers, '--topic-prefix', prefix, '--partitions', String(partitions)];
  const settings = { brokers: brokers.split(','), partitions };
  const cluster = await Cluster.connect(settings, { notice: () => {}, patienceMs: 60_000 });
  const roles = [];
  const role = (args) => {
    roles.push(start([...args, ...flags]));
    return roles.at(-1);
  };
  const admin = (work) => cluster.persist(() => cluster.withAdmin(work));

  return {
    db,
    prefix,
    flags,
    settings,
    admin,
    events: `${prefix}.events`,
    results: `${prefix}.results`,
    processor: () => role(['process']),
    sink: () => role(['sink', '--db', db]),
    producer: (...args) => role(['produce', ...args]),
    produce: (...args) => succeed(['produce', ...args, ...flags]),
    stop: () => Promise.all(roles.map((one) => one.stop('SIGKILL'))),

    finished: (editions) =>
      eventually(() => expect(value(db, "SELECT count(*) FROM edition WHERE status = 'done'")).toBe(editions)),
    midway: () =>
      eventually(() => expect(value(db, 'SELECT count(DISTINCT date) FROM moving_average')).toBeGreaterThan(10)),
    members: (count) =>
      eventually(async () => {
        const [group] = (await admin((client) => client.describeGroups([`${prefix}.processors`]))).groups;
        expect([group.state, group.members.length]).toEqual(['Stable', count]);
      }),

    /** Writes as any other Kafka client would. */
    async send(topic, messages) {
      await cluster.ensureTopic(topic, { isPartitioned: true });
      const producer = cluster.client.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
      await producer.connect();
      await cluster.persist(() => producer.send({ topic, messages }));
      await producer.disconnect();
    },

    /** Reads a whole topic as any other Kafka client would. */
    async records(topic) {
      const ends = await admin((client) => client.fetchTopicOffsets(topic));
      const records = [];
      const consumer = cluster.client.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 });
      await consumer.connect();
      await consumer.subscribe({ topic, fromBeginning: true });
      await consumer.run({
        eachMessage: async ({ partition, message }) => void records.push({ ...message, partition }),
      });
      await eventually(() => expect(records).toHaveLength(ends.reduce((sum, { high }) => sum + Number(high), 0)));
      await consumer.disconnect();
      return records;
    },
  };
}
