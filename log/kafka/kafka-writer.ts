import kafkajs, { type Message, type PartitionMetadata, type Producer } from 'kafkajs';
import type { Address, EditionHeader } from '../../core/edition.js';
import type { LogWriter, Partitioning } from '../log.js';
import type { Cluster } from './cluster.js';
import { type Codec, KIND_HEADER, type Payload, RECORD_VERSION } from './record.js';

/** The broker takes 1 MB at most, and kafkajs never splits a batch. */
const SEND_BYTES = 512 * 1024;
const RECORD_OVERHEAD_BYTES = 48;
const LINGER_MS = 20;

interface OpenStream<Body> {
  readonly encode: (body: Body) => Payload[];
  readonly envelope: string;
  seq: number;
}

/**
 * Writes to a topic, one send at a time while the next one fills, so records keep their order.
 * A failed send is repeated whole; readers drop the repeats by their `seq`.
 */
export class KafkaWriter<Body extends { readonly kind: string; readonly header?: EditionHeader }>
  implements LogWriter<Address & Body>
{
  private readonly streams = new Map<string, OpenStream<Body>>();
  private producer: Producer | undefined;
  private waiting: Message[] = [];
  private waitingBytes = 0;
  private sending: Promise<void> = Promise.resolve();
  private linger: NodeJS.Timeout | undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly topic: string,
    private readonly codec: Codec<Body>,
  ) {}

  async partitioning(): Promise<Partitioning> {
    const partitions = await this.cluster.persist(() => this.ensureTopic());
    // The same hash as Java's clients use, so that they can find a place's partition too.
    const partitioner = kafkajs.Partitioners.DefaultPartitioner();
    const partitionMetadata = Array.from(
      { length: partitions },
      (_, partitionId) => ({ partitionId }) as PartitionMetadata,
    );
    const partitionOf = (place: string): number =>
      partitioner({ topic: this.topic, partitionMetadata, message: { key: place, value: null } });
    return { partitions, partitionOf };
  }

  async append(message: Address & Body): Promise<void> {
    const { edition, partition, header } = message;
    const id = `${edition}/${partition}`;
    if (header) {
      const address = this.codec.isPartitioned ? { edition } : { edition, partition };
      const envelope = JSON.stringify({ v: RECORD_VERSION, ...address, source: header.source }).slice(0, -1);
      this.streams.set(id, { encode: this.codec.encoder(header), envelope, seq: 0 });
    }
    const stream = this.streams.get(id);
    if (!stream) throw new Error(`a ${message.kind} was written before its edition began`);
    if (message.kind === 'end' || message.kind === 'abort') this.streams.delete(id);

    for (const { kind, key, fields } of stream.encode(message)) {
      const value = Buffer.from(`${stream.envelope},"seq":${stream.seq++}${fields && ','}${fields}}`);
      // No timestamp is given: retention goes by it, so a record stamped with its own date would be deleted at once.
      const headers = kind === undefined ? undefined : { [KIND_HEADER]: kind };
      this.waiting.push({ key, value, headers, partition: this.codec.isPartitioned ? partition : 0 });
      this.waitingBytes += value.length + (key?.length ?? 0) + RECORD_OVERHEAD_BYTES;
      if (this.waitingBytes >= SEND_BYTES) await this.dispatch();
    }
    // A failure comes up again at the next append or flush.
    this.linger ??= setTimeout(() => this.dispatch().catch(() => {}), LINGER_MS);
  }

  async flush(): Promise<void> {
    await this.dispatch();
    await this.sending;
  }

  async close(): Promise<void> {
    clearTimeout(this.linger);
    await this.dropProducer();
  }

  /** Starts to send what is waiting, as soon as the send before it is through. */
  private async dispatch(): Promise<void> {
    clearTimeout(this.linger);
    this.linger = undefined;
    const [messages, earlier] = [this.waiting, this.sending];
    this.waiting = [];
    this.waitingBytes = 0;
    if (messages.length > 0) {
      this.sending = earlier.then(() => this.cluster.persist(() => this.send(messages)));
      this.sending.catch(() => {});
    }
    await earlier;
  }

  private async send(messages: Message[]): Promise<void> {
    try {
      if (!this.producer) {
        await this.ensureTopic();
        const createPartitioner = kafkajs.Partitioners.DefaultPartitioner;
        this.producer = this.cluster.client.producer({ allowAutoTopicCreation: false, createPartitioner });
        await this.producer.connect();
      }
      await this.producer.send({ topic: this.topic, messages, acks: -1 });
    } catch (error) {
      await this.dropProducer();
      throw error;
    }
  }

  private ensureTopic(): Promise<number> {
    return this.cluster.ensureTopic(this.topic, this.codec);
  }

  private async dropProducer(): Promise<void> {
    const { producer } = this;
    this.producer = undefined;
    await producer?.disconnect().catch(() => {});
  }
}
