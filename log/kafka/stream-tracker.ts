import type { KafkaMessage } from 'kafkajs';
import type { Abort, Address, EditionHeader } from '../../core/edition.js';
import { messageOf } from '../../core/failure.js';
import { type Fields, field, isCount, isText } from './fields.js';
import { decodeHeader } from './marker-codec.js';
import { type Codec, type Decoder, KIND_HEADER, readValue } from './record.js';

/** One partition of one edition. */
interface Stream<Body> extends Address {
  readonly source: string;
  readonly sentAt: number | undefined;
  readonly beginOffset: number;
  /** The analyses that its `begin` named. With others, the same events give other records under the same numbers. */
  readonly analyses: string;
  readonly decode: Decoder<Body>;
  nextSeq: number;
}

export interface TrackerContext {
  readonly topic: string;
  readonly kafkaPartition: number;
  notice(text: string): void;
  /** Whether an edition's records are of any interest. */
  wants(edition: string): boolean;
}

/** Repeats come from recent editions, so this many finished streams are plenty to remember. */
const REMEMBERED_STREAMS = 100_000;

/**
 * Makes clean streams out of the records of one Kafka partition. Each stream's records count up from its `begin`:
 * a number seen before is a repeat and is dropped, and a number skipped means a loss, which aborts the edition.
 */
export class StreamTracker<Body extends { readonly kind: string }> {
  private readonly open = new Map<string, Stream<Body>>();
  private readonly closed = new Set<string>();

  constructor(
    private readonly codec: Codec<Body>,
    private readonly context: TrackerContext,
  ) {}

  /** The offset of the `begin` of the oldest unfinished edition. */
  get oldestOpenOffset(): number | undefined {
    const [oldest] = this.open.values();
    return oldest?.beginOffset;
  }

  accept(record: KafkaMessage): Array<Address & (Body | Abort)> {
    let stream: Stream<Body> | undefined;
    try {
      const { fields, bytes } = readValue(record.value);
      const edition = field(fields, 'edition', isText);
      const seq = field(fields, 'seq', isCount);
      const partition = this.codec.isPartitioned ? this.context.kafkaPartition : field(fields, 'partition', isCount);
      const kind = record.headers?.[KIND_HEADER]?.toString();
      const id = this.idOf({ edition, partition });

      stream = this.open.get(id);
      if (stream && kind === 'begin' && analysesIn(fields) !== stream.analyses)
        return [this.abort(stream, 'a processor started again with other analyses')];
      if (stream ? seq < stream.nextSeq : this.closed.has(id) || !this.context.wants(edition)) return [];
      if (!stream && kind === 'begin') return this.begin({ edition, partition }, fields, record);
      if (!stream) {
        this.remember(id);
        this.context.notice(`skipping the rest of an edition whose beginning is not there, from ${this.where(record)}`);
        return [];
      }
      if (seq > stream.nextSeq)
        return [this.abort(stream, `a record is lost or unreadable before ${this.where(record)}`)];
      if (kind === 'begin') throw new Error('it begins an edition that has begun');
      return this.advance(stream, kind, fields, bytes);
    } catch (error) {
      // If its stream is unknown, either another program wrote it, or that stream will abort at the gap in its numbers.
      const fault = `the record at ${this.where(record)} cannot be decoded: ${messageOf(error)}`;
      this.context.notice(fault);
      return stream ? [this.abort(stream, fault)] : [];
    }
  }

  /** Gives up on every open stream, and says which they were. */
  clear(): Address[] {
    const addresses = [...this.open.values()].map(({ edition, partition }) => ({ edition, partition }));
    this.open.clear();
    return addresses;
  }

  private begin(address: Address, fields: Fields, record: KafkaMessage): Array<Address & (Body | Abort)> {
    const written = decodeHeader(fields);
    const header = this.codec.setsSentAt && written.sentAt === undefined ? fromFirstRelease(written, record) : written;
    if (address.partition >= header.partitions) throw new Error('its edition has no such partition');
    const { source, sentAt } = header;
    const stream = {
      ...address,
      source,
      sentAt,
      beginOffset: Number(record.offset),
      analyses: analysesIn(fields),
      decode: this.codec.decoder(header),
      nextSeq: 0,
    };
    const begun = this.advance(stream, 'begin', fields, Buffer.alloc(0));
    const superseded = [...this.open.values()]
      .filter((older) => older.source === source && older.partition === address.partition)
      // An old edition comes again when its events are processed again, and must not end a newer one.
      .filter((older) => (older.sentAt ?? 0) <= (sentAt ?? Number.POSITIVE_INFINITY))
      .map((older) => this.abort(older, 'its producer stopped, and a newer edition superseded it'));
    this.open.set(this.idOf(address), stream);
    return [...superseded, ...begun];
  }

  private advance(
    stream: Stream<Body>,
    kind: string | undefined,
    fields: Fields,
    bytes: Buffer,
  ): Array<Address & Body> {
    const bodies = stream.decode(kind, fields, bytes);
    stream.nextSeq++;
    if (kind === 'end' || kind === 'abort') this.close(stream);
    return bodies.map((body) => ({ edition: stream.edition, partition: stream.partition, ...body }));
  }

  private abort(stream: Stream<Body>, reason: string): Address & Abort {
    this.close(stream);
    return { kind: 'abort', reason, edition: stream.edition, partition: stream.partition };
  }

  private close(stream: Address): void {
    this.open.delete(this.idOf(stream));
    this.remember(this.idOf(stream));
  }

  private remember(id: string): void {
    this.closed.add(id);
    const [oldest] = this.closed;
    if (this.closed.size > REMEMBERED_STREAMS) this.closed.delete(oldest);
  }

  private idOf({ edition, partition }: Address): string {
    return this.codec.isPartitioned ? edition : `${edition}/${partition}`;
  }

  private where({ offset }: KafkaMessage): string {
    return `${this.context.topic} partition ${this.context.kafkaPartition}, offset ${offset}`;
  }
}

const analysesIn = ({ analysesVersion, tables, userTables }: Fields): string =>
  JSON.stringify([analysesVersion, tables, userTables], (name, value: unknown) =>
    name === 'origin' ? undefined : value,
  );

/**
 * Release 0.1 wrote no `sentAt`, but the record's own time says the same. It also read some files wrongly, so the same
 * bytes must not pass for unchanged when they are read today.
 */
function fromFirstRelease(header: EditionHeader, { timestamp }: KafkaMessage): EditionHeader {
  const sentAt = Number(timestamp) > 0 ? Number(timestamp) : undefined;
  return { ...header, sentAt, fingerprint: `0.1:${header.fingerprint}` };
}
