import type { KafkaMessage } from 'kafkajs';

export type Continuity =
  { readonly kind: 'next' | 'seen' | 'recreated' } | { readonly kind: 'lost'; readonly firstLost: number };

type Landmark = Pick<KafkaMessage, 'offset' | 'timestamp'>;

/** Names a record by its offset and its time, so that a recreated topic cannot pass off another as it. */
export function positionOf({ offset, timestamp }: Landmark, side: 'at' | 'after'): string {
  return `${side} ${offset} ${timestamp}`;
}

/** Where a reader is in one Kafka partition, and whether the partition is still the one that it was reading. */
export class PartitionCursor {
  private nextOffset: number | undefined;
  private landmark: Landmark | undefined;
  private isVerifying = false;

  /** `start` is a position, an offset, or nothing for wherever the consumer group stands. */
  constructor(start?: string | number) {
    if (typeof start !== 'string') {
      this.nextOffset = start;
      return;
    }
    const [side, offset, timestamp] = start.split(' ');
    this.landmark = { offset, timestamp };
    this.nextOffset = Number(offset) + (side === 'after' ? 1 : 0);
  }

  /** The offset to seek to on joining the group: that of the last record seen, to check that it is still there. */
  rejoin(): string | undefined {
    this.isVerifying = this.landmark !== undefined;
    return this.landmark?.offset ?? this.nextOffset?.toString();
  }

  advance(record: Landmark): Continuity {
    const offset = Number(record.offset);
    const expected = this.nextOffset ?? offset;
    const isLandmark = this.isVerifying && record.offset === this.landmark?.offset;
    this.isVerifying = false;
    if (isLandmark ? record.timestamp !== this.landmark?.timestamp : offset < expected) {
      this.nextOffset = undefined;
      this.landmark = undefined;
      return { kind: 'recreated' };
    }
    this.landmark = record;
    this.nextOffset = offset + 1;
    if (offset > expected) return { kind: 'lost', firstLost: expected };
    return offset < expected ? SEEN : NEXT;
  }
}

const NEXT: Continuity = { kind: 'next' };
const SEEN: Continuity = { kind: 'seen' };
