import { Cluster, type ClusterJob } from '../../log/kafka/cluster.js';
import { announceConnection } from '../../log/kafka/health.js';
import type { KafkaSettings } from '../../log/kafka/settings.js';
import { Topic } from '../../log/kafka/topic.js';
import { type Outgoing, sizeOf, TopicSender } from '../../log/kafka/topic-sender.js';
import type { Destination } from './message.js';

const EDITION_HEADER = 'epistream-edition';

/** Writes a keyed record for each row, and a tombstone for a removed one. So the last record of each key is the result. */
export async function changelogTopic(
  settings: KafkaSettings,
  name: string,
  job: ClusterJob,
): Promise<Destination & { close(): Promise<void> }> {
  const cluster = await Cluster.connect(settings, job);
  announceConnection({ isUnavailable: () => cluster.isUnavailable, lags: async () => [] });
  const topic = new Topic(cluster, name, {
    partitions: settings.partitions,
    warnsOfSettings: false,
    isCompacted: true,
  });
  const sender = new TopicSender(topic);
  return {
    // Without the brokers, whose list may change while the topic stays the same.
    identity: `topic ${name}`,
    async deliver({ message: { edition, added, changed, removed }, key: columns }) {
      const { partitionOf } = await topic.partitioning();
      const headers = { [EDITION_HEADER]: String(edition) };
      let [records, bytes]: [Outgoing[], number] = [[], 0];
      for (const rows of [added, changed, removed]) {
        for (const row of rows) {
          const key = JSON.stringify(Object.fromEntries(columns.map((column) => [column, row[column]])));
          const value = rows === removed ? null : Buffer.from(JSON.stringify(row));
          records.push({ key: Buffer.from(key), value, headers, partition: partitionOf(key) });
          bytes += sizeOf(records[records.length - 1]);
          if (bytes < sender.sendBytes) continue;
          await sender.send(records);
          [records, bytes] = [[], 0];
        }
      }
      if (records.length > 0) await sender.send(records);
    },
    close: () => sender.disconnect(),
  };
}
