import type { EventBody } from '../../core/event.js';
import type { ResultBody } from '../../core/result.js';
import { Cluster, type ClusterJob } from './cluster.js';
import { eventCodec } from './events/event-codec.js';
import { announceConnection } from './health.js';
import { KafkaReader, type ReaderOptions } from './kafka-reader.js';
import { KafkaWriter } from './kafka-writer.js';
import type { Codec } from './record.js';
import { resultCodec } from './results/result-codec.js';
import type { KafkaSettings } from './settings.js';
import { Topic } from './topic.js';

class KafkaLog<Body extends { readonly kind: string }> {
  readonly writer: KafkaWriter<Body>;
  readonly readers: KafkaReader<Body>[] = [];

  constructor(
    readonly topic: Topic,
    private readonly codec: Codec<Body>,
  ) {
    this.writer = new KafkaWriter(topic, codec);
  }

  reader(options: ReaderOptions): KafkaReader<Body> {
    const reader = new KafkaReader(this.topic, this.codec, options);
    this.readers.push(reader);
    return reader;
  }

  /** For each partition, the offset that its next record will get. */
  endOffsets(): Promise<Map<number, number>> {
    const { topic } = this;
    return topic.cluster.retry({ topic: topic.name, right: 'READ' }, async () => {
      await topic.ensure();
      return new Map((await topic.fetchOffsets()).map(({ partition, high }) => [partition, high]));
    });
  }
}

export interface KafkaLogs {
  readonly events: KafkaLog<EventBody>;
  readonly results: KafkaLog<ResultBody>;
  close(): Promise<void>;
}

/** `warnsOfSettings` is false where another thread warns of the topics' settings. */
export async function connectKafka(
  settings: KafkaSettings,
  prefix: string,
  job: ClusterJob,
  { warnsOfSettings = true } = {},
): Promise<KafkaLogs> {
  const cluster = await Cluster.connect(settings, job);
  const topic = (name: string, partitions: number): Topic =>
    new Topic(cluster, `${prefix}.${name}`, { partitions, warnsOfSettings });
  const events = new KafkaLog(topic('events', settings.partitions), eventCodec(settings.isPacked ?? false, job.notice));
  const results = new KafkaLog(topic('results', 1), resultCodec);
  const close = async (): Promise<void> => {
    await Promise.all([events.writer.close(), results.writer.close()]);
  };
  announceConnection({
    isUnavailable: () => cluster.isUnavailable,
    lags: async () =>
      (await Promise.all([...events.readers, ...results.readers].map((reader) => reader.lags()))).flat(),
  });
  return { events, results, close };
}
