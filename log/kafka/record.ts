import type { EditionHeader } from '../../core/edition.js';
import type { Fields } from './fields.js';

export const RECORD_VERSION = 1;
/** The Kafka header that every record but a row of input has. Its value is the record's kind. */
export const KIND_HEADER = 'epistream-kind';
/** Kafka's limit is 1 MB for a whole batch, and kafkajs never splits one. */
const MAX_FIELDS_BYTES = 200_000;

/** A record without its envelope. `fields` are members of a JSON object, without the braces. */
export interface Payload {
  readonly kind: string | undefined;
  readonly key?: Buffer;
  readonly fields: string;
}

/** Turns the messages of one partition of one edition into records, and back. Both directions may keep state. */
export interface Codec<Body> {
  encoder(header: EditionHeader): (body: Body) => Payload[];
  decoder(header: EditionHeader): (kind: string | undefined, fields: Fields) => Body[];
  /** Whether each record is on the Kafka partition of its own number. If not, all are on partition 0. */
  readonly isPartitioned: boolean;
  /** Whether editions enter Kafka by this topic, and so get their `sentAt` here. */
  readonly datesEditions: boolean;
}

export function payload(kind: string, fields: Fields = {}): Payload {
  return { kind, fields: JSON.stringify(fields).slice(1, -1) };
}

/** Halves a range of items until each part fits in a record. The same items always give the same parts. */
export function payloadsToFit(count: number, encode: (start: number, end: number) => Payload, start = 0): Payload[] {
  const whole = encode(start, start + count);
  if (count <= 1 || Buffer.byteLength(whole.fields) <= MAX_FIELDS_BYTES) return [whole];
  const half = count >> 1;
  return [...payloadsToFit(half, encode, start), ...payloadsToFit(count - half, encode, start + half)];
}
