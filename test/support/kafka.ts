import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';
import { expect, inject } from 'vitest';
import { Cluster } from '../../log/kafka/cluster.js';
import { CODECS } from '../../log/kafka/compression/codecs.js';
import { Topic } from '../../log/kafka/topic.js';
import { eventually, start, succeed } from './cli.js';
import { value } from './database.js';
import { newDb } from './files.js';

/** Options for `start`, with which each SIGUSR2 moves the role's clock on by that much. */
export const movableClock = (stepMs) => ({
  env: { NODE_OPTIONS: `--import ${new URL('kafka-clock.mjs', import.meta.url)}`, CLOCK_STEP_MS: String(stepMs) },
});

/** A set of topics and a database of their own, and the roles to run on them. */
export async function deployment({ partitions = 4, brokers = inject('brokers'), flags: more = [] } = {}) {
  const prefix = `test-${randomUUID()}`;
  const db = newDb();
  const flags = ['--brokers', brokers, '--topic-prefix', prefix, '--partitions', String(partitions), ...more];
  const settings = { brokers: brokers.split(','), partitions };
  const cluster = await Cluster.connect(settings, { notice: () => {}, maxOutageMs: 60_000 });
  const roles = [];
  const role = (args, options = {}) => {
    roles.push(start([...args, ...flags], options));
    return roles.at(-1);
  };
  const persist = (attempt) => cluster.retry({ topic: prefix, right: 'READ' }, attempt);
  const admin = (work) => persist(() => cluster.withAdmin(work));
  const topicOf = (name) => new Topic(cluster, name, { partitions, warnsOfSettings: false });
  const extents = (name, groupId = undefined) => persist(() => topicOf(name).fetchOffsets(groupId));

  return {
    db,
    prefix,
    flags,
    settings,
    admin,
    events: `${prefix}.events`,
    results: `${prefix}.results`,
    role,
    processor: (...args) => role(['process', ...args]),
    sink: (...args) => role(['sink', '--db', db, ...args]),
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

    async createTopic(topic, shape = {}, config = {}) {
      const configEntries = Object.entries(config).map(([name, setting]) => ({ name, value: setting }));
      const topics = [{ topic, numPartitions: 1, ...shape, configEntries }];
      await admin((client) => client.createTopics({ topics, waitForLeaders: false }));
      await extents(topic);
    },
    endOf: async (topic, partition = 0) => (await extents(topic)).find((one) => one.partition === partition).high,

    /** Deletes partition 0's records before an offset, or all, as retention would. */
    expire: (topic, before = -1) =>
      admin(async (client) => {
        await client.fetchTopicOffsets(topic);
        await client.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: String(before) }] });
      }),

    /** As Kafka's tools work it out, for the group that a sink has named. */
    async lagOf(sink) {
      await sink.says(/as the group/);
      const [{ high, committed }] = await extents(`${prefix}.results`, /as the group (\S+)/.exec(sink.stderr)[1]);
      return high - committed;
    },

    /** Writes as any other Kafka client would. */
    async send(topic, messages, codec = 'none') {
      await persist(() => topicOf(topic).ensure());
      const producer = cluster.client.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
      await producer.connect();
      await persist(() => producer.send({ topic, messages, compression: CODECS[codec].type }));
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
