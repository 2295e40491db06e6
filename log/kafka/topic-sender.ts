import kafkajs, { type Message, type Producer } from 'kafkajs';
import { Failure } from '../../core/failure.js';
import { grouped } from '../../core/wording.js';
import { CODECS } from './compression/codecs.js';
import { typeOf } from './errors.js';
import { DEFAULT_COMPRESSION } from './settings.js';
import type { Topic } from './topic.js';

/** A broker takes 1 MB by default, and kafkajs never splits a batch. */
const SEND_BYTES = 512 * 1024;
const RECORD_OVERHEAD_BYTES = 48;

export type Outgoing = Message & { readonly key?: Buffer; readonly value: Buffer | null; readonly partition: number };

export function sizeOf({ key, value }: Outgoing): number {
  return (value?.length ?? 0) + (key?.length ?? 0) + RECORD_OVERHEAD_BYTES;
}

/** Gets records into a topic, at least once each. A failed send is repeated whole, on a new connection. */
export class TopicSender {
  /** How much to gather for one send. It falls when the topic finds a send too large. */
  sendBytes = SEND_BYTES;
  private producer: Producer | undefined;

  constructor(private readonly topic: Topic) {}

  /** Resolves when every partition's replicas have acknowledged its records. */
  async send(records: readonly Outgoing[]): Promise<void> {
    const { cluster, name } = this.topic;
    if (await cluster.retry({ topic: name, right: 'WRITE' }, () => this.attempt(records))) return;
    const bytes = records.reduce((sum, record) => sum + sizeOf(record), 0);
    if (records.length === 1) {
      throw new Failure(
        `the topic ${name} finds a record of ${grouped(bytes)} bytes too large; raise its max.message.bytes`,
      );
    }
    this.sendBytes = Math.min(this.sendBytes, bytes / 2);
    const half = records.length >> 1;
    await this.send(records.slice(0, half));
    await this.send(records.slice(half));
  }

  async disconnect(): Promise<void> {
    const { producer } = this;
    this.producer = undefined;
    await producer?.disconnect().catch(() => {});
  }

  /** False if the records are too large for one send. */
  private async attempt(records: readonly Outgoing[]): Promise<boolean> {
    const { cluster, name: topic } = this.topic;
    const compression = CODECS[cluster.settings.compression ?? DEFAULT_COMPRESSION].type;
    try {
      const producer = this.producer ?? (await this.connect());
      const answers = await producer.send({ topic, messages: [...records], acks: -1, compression });
      // kafkajs silently drops the records of a partition that is newer than its metadata.
      const acknowledged = new Set(answers.map(({ partition }) => partition));
      const missed = records.find(({ partition }) => !acknowledged.has(partition));
      if (missed) throw new Error(`${topic} partition ${missed.partition} did not acknowledge its records`);
      return true;
    } catch (error) {
      if (/^(MESSAGE|RECORD_LIST)_TOO_LARGE$/.test(typeOf(error))) return false;
      await this.disconnect();
      throw error;
    }
  }

  private async connect(): Promise<Producer> {
    await this.topic.ensure();
    this.producer = this.topic.cluster.client.producer({
      allowAutoTopicCreation: false,
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
      // kafkajs's own retry skips each broker that has answered, and so loses a partition whose leader moved to one.
      retry: { retries: 0 },
    });
    await this.producer.connect();
    return this.producer;
  }
}
