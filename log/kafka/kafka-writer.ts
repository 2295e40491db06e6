import type { Address, EditionHeader } from '../../core/edition.js';
import type { LogWriter, Partitioning } from '../log.js';
import { type Codec, KIND_HEADER, type Payload, writeValue } from './record.js';
import type { Topic } from './topic.js';
import { type Outgoing, sizeOf, TopicSender } from './topic-sender.js';

const LINGER_MS = 20;

interface OpenStream<Body> {
  readonly encode: (body: Body) => Payload[];
  readonly envelope: string;
  seq: number;
}

/**
 * Writes to a topic, one send at a time while the next one fills, so records keep their order.
 * A send may be repeated; readers drop the repeats by their `seq`.
 */
export class KafkaWriter<Body extends { readonly kind: string; readonly header?: EditionHeader }>
  implements LogWriter<Address & Body>
{
  private readonly streams = new Map<string, OpenStream<Body>>();
  private readonly sender: TopicSender;
  private latest = { edition: '', sentAt: 0 };
  private waiting: Outgoing[] = [];
  private waitingBytes = 0;
  private sending: Promise<void> = Promise.resolve();
  private linger: NodeJS.Timeout | undefined;

  constructor(
    private readonly topic: Topic,
    private readonly codec: Codec<Body>,
  ) {
    this.sender = new TopicSender(topic);
  }

  partitioning(): Promise<Partitioning> {
    return this.topic.partitioning();
  }

  async append(message: Address & Body): Promise<void> {
    const { edition, partition, header } = message;
    const id = `${edition}/${partition}`;
    if (header) {
      const address = this.codec.isPartitioned ? { edition } : { edition, partition };
      const envelope = JSON.stringify({ ...address, source: header.source }).slice(1, -1);
      const dated = this.codec.setsSentAt ? { ...header, sentAt: header.sentAt ?? this.sentAt(edition) } : header;
      this.streams.set(id, { encode: this.codec.encoder(dated), envelope, seq: 0 });
    }
    const stream = this.streams.get(id);
    if (!stream) throw new Error(`a ${message.kind} was written before its edition began`);
    if (message.kind === 'end' || message.kind === 'abort') this.streams.delete(id);

    for (const payload of stream.encode(message)) {
      const { kind, key } = payload;
      const value = writeValue(stream.envelope, stream.seq++, payload);
      // No timestamp is given: retention goes by it, so a record stamped with its own date would be deleted at once.
      const headers = kind === undefined ? undefined : { [KIND_HEADER]: kind };
      const record = { key, value, headers, partition: this.codec.isPartitioned ? partition : 0 };
      this.waiting.push(record);
      this.waitingBytes += sizeOf(record);
      if (this.waitingBytes >= this.sender.sendBytes) await this.dispatch();
    }
    // Records go on gathering while a send is under way. A failure comes up again at the next append or flush.
    this.linger ??= setTimeout(() => this.sending.then(() => this.dispatch()).catch(() => {}), LINGER_MS);
  }

  async flush(): Promise<void> {
    await this.dispatch();
    await this.sending;
  }

  async close(): Promise<void> {
    clearTimeout(this.linger);
    this.waiting = [];
    await this.sender.disconnect();
  }

  /** The same for all partitions of an edition, and later than the edition before even if the clock steps back. */
  private sentAt(edition: string): number {
    if (this.latest.edition !== edition)
      this.latest = { edition, sentAt: Math.max(Date.now(), this.latest.sentAt + 1) };
    return this.latest.sentAt;
  }

  /** Starts to send what is waiting, as soon as the send before it is through. */
  private async dispatch(): Promise<void> {
    clearTimeout(this.linger);
    this.linger = undefined;
    const [records, earlier] = [this.waiting, this.sending];
    this.waiting = [];
    this.waitingBytes = 0;
    if (records.length > 0) {
      this.sending = earlier.then(() => this.sender.send(records));
      this.sending.catch(() => {});
    }
    await earlier;
  }
}
