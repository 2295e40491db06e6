import type { EventBody } from '../../core/event.js';
import type { ResultBody } from '../../core/result.js';
import { Cluster, type ClusterJob } from './cluster.js';
import { eventCodec } from './event-codec.js';
import { KafkaReader, type ReaderOptions } from './kafka-reader.js';
import { KafkaWriter } from './kafka-writer.js';
import type { Codec } from './record.js';
import { resultCodec } from './result-codec.js';
import type { KafkaSettings } from './settings.js';

export class KafkaLog<Body extends { readonly kind: string }> {
  readonly writer: KafkaWriter<Body>;

  constructor(
    private readonly cluster: Cluster,
    readonly topic: string,
    private readonly codec: Codec<Body>,
  ) {
    this.writer = new KafkaWriter(cluster, topic, codec);
  }

  reader(options: ReaderOptions): KafkaReader<Body> {
    return new KafkaReader(this.cluster, this.topic, this.codec, options);
  }

  /** For each partition, the offset that its next record will get. */
  endOffsets(): Promise<Map<number, number>> {
    return this.cluster.persist(async () => {
      await this.cluster.ensureTopic(this.topic, this.codec);
      const ends = await this.cluster.withAdmin((admin) => admin.fetchTopicOffsets(this.topic));
      return new Map(ends.map(({ partition, high }) => [partition, Number(high)]));
    });
  }
}

export interface KafkaLogs {
  readonly events: KafkaLog<EventBody>;
  readonly results: KafkaLog<ResultBody>;
  close(): Promise<void>;
}

export async function connectKafka(settings: KafkaSettings, prefix: string, job: ClusterJob): Promise<KafkaLogs> {
  const cluster = await Cluster.connect(settings, job);
  const events = new KafkaLog(cluster, `${prefix}.events`, eventCodec);
  const results = new KafkaLog(cluster, `${prefix}.results`, resultCodec);
  const close = async (): Promise<void> => {
    await Promise.all([events.writer.close(), results.writer.close()]);
  };
  return { events, results, close };
}
