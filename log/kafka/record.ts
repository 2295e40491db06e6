import type { EditionHeader } from '../../core/edition.js';
import { type Fields, isObject } from './fields.js';

const RECORD_VERSION = 1;
/** Of the records that hold packed rows, so that a reader which knows only the first version stops at them. */
export const PACKED_VERSION = 2;
/** The Kafka header that every record but a single row of input has. Its value is the record's kind. */
export const KIND_HEADER = 'epistream-kind';
/** A send that a topic finds too large can be halved, but a record cannot, so each is far below Kafka's usual 1 MB. */
export const MAX_PAYLOAD_BYTES = 16_000;
/** About as many small numbers as fill a record. */
const MAX_ITEMS = 4000;
/** Separates a record's JSON from its bytes. No JSON text contains it. */
const SEPARATOR = Buffer.of(0);
const NO_BYTES = Buffer.alloc(0);

/** A record without its envelope. */
export interface Payload {
  readonly kind: string | undefined;
  /** By default, `RECORD_VERSION`. */
  readonly version?: number;
  readonly key?: Buffer;
  /** Members of a JSON object, without the braces. */
  readonly fields: string;
  /** Follow the JSON. Only results have them, since other programs read the events. */
  readonly bytes?: Uint8Array;
}

/** Takes a stream's next record, and returns the messages that it completes. */
export type Decoder<Body> = (kind: string | undefined, fields: Fields, bytes: Buffer) => Body[];

/** Turns the messages of one partition of one edition into records, and back. Both directions may keep state. */
export interface Codec<Body> {
  encoder(header: EditionHeader): (body: Body) => Payload[];
  decoder(header: EditionHeader): Decoder<Body>;
  /** Whether each record is on the Kafka partition of its own number. If not, all are on partition 0. */
  readonly isPartitioned: boolean;
  /** Whether editions enter Kafka by this topic, and so get their `sentAt` here. */
  readonly setsSentAt: boolean;
}

export function payload(kind: string, fields: Fields = {}): Payload {
  return { kind, fields: JSON.stringify(fields).slice(1, -1) };
}

/** Cuts a list of items into parts that each fit in a record. The same items always give the same parts. */
export function payloadsToFit(count: number, encode: (start: number, end: number) => Payload): Payload[] {
  const parts: Payload[] = [];
  for (let start = 0, items = MAX_ITEMS; start < count || parts.length === 0; ) {
    const end = Math.min(start + items, count);
    const part = encode(start, end);
    const bytes = Buffer.byteLength(part.fields);
    // A tenth is left free, so that the next try seldom fails for slightly longer items.
    items = Math.max(1, Math.floor((0.9 * (end - start) * MAX_PAYLOAD_BYTES) / bytes));
    if (bytes > MAX_PAYLOAD_BYTES && end - start > 1) continue;
    parts.push(part);
    start = end;
  }
  return parts;
}

/** A record's value. `envelope` has the members that all records of its stream share. */
export function writeValue(envelope: string, seq: number, { version, fields, bytes }: Payload): Buffer {
  const json = Buffer.from(`{"v":${version ?? RECORD_VERSION},${envelope},"seq":${seq}${fields && ','}${fields}}`);
  return bytes ? Buffer.concat([json, SEPARATOR, bytes]) : json;
}

export function readValue(value: Buffer | null): { readonly fields: Fields; readonly bytes: Buffer } {
  const end = value?.indexOf(SEPARATOR[0]) ?? -1;
  let fields: unknown;
  try {
    fields = JSON.parse(value?.toString('utf8', 0, end < 0 ? value.length : end) ?? '');
  } catch {
    throw new Error('it is not JSON');
  }
  if (!isObject(fields) || (fields.v !== RECORD_VERSION && fields.v !== PACKED_VERSION))
    throw new Error(`it is not an epistream record of version ${RECORD_VERSION} or ${PACKED_VERSION}`);
  return { fields, bytes: value && end >= 0 ? value.subarray(end + 1) : NO_BYTES };
}
