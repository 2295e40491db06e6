import type { KafkaMessage } from 'kafkajs';

/** A record is `behind` if it precedes the last one seen: the fetch was stale, or the partition is a new and shorter one. */
export type Continuity =
  { readonly kind: 'next' | 'seen' | 'behind' | 'recreated' } | { readonly kind: 'lost'; readonly firstLost: number };

type RecordId = Pick<KafkaMessage, 'offset' | 'timestamp'>;

/** Names a record by its offset and its time, so that a recreated topic cannot pass off another as it. */
export function positionOf({ offset, timestamp }: RecordId, side: 'at' | 'after'): string {
  return `${side} ${offset} ${timestamp}`;
}

/** Where a reader is in one Kafka partition, and whether the partition is still the one that it was reading. */
export class PartitionCursor {
  /** Undefined until the first record, for a reader that starts wherever its group stands. */
  nextOffset: number | undefined;
  private lastSeen: RecordId | undefined;

  /** `start` is a position, an offset, or nothing for wherever the consumer group stands. */
  constructor(start?: string | number) {
    if (typeof start !== 'string') {
      this.nextOffset = start;
      return;
    }
    const [side, offset, timestamp] = start.split(' ');
    this.lastSeen = { offset, timestamp };
    this.nextOffset = Number(offset) + (side === 'after' ? 1 : 0);
  }

  /** The offset to seek to: that of the last record seen, to check that it is still there. */
  get seekOffset(): string | undefined {
    return this.lastSeen?.offset ?? this.nextOffset?.toString();
  }

  /** Whether a partition that ends there is too short to be the one that was being read. */
  isPast(endOffset: number): boolean {
    return this.lastSeen ? Number(this.lastSeen.offset) >= endOffset : (this.nextOffset ?? 0) > endOffset;
  }

  moveTo(offset: number): void {
    this.nextOffset = offset;
    this.lastSeen = undefined;
  }

  advance(record: RecordId): Continuity {
    const offset = Number(record.offset);
    const expected = this.nextOffset ?? offset;
    if (record.offset === this.lastSeen?.offset) {
      if (record.timestamp !== this.lastSeen.timestamp) return { kind: 'recreated' };
    } else if (offset < expected) return { kind: 'behind' };
    // Not the record itself, which would keep its whole batch in memory.
    this.lastSeen = { offset: record.offset, timestamp: record.timestamp };
    this.nextOffset = offset + 1;
    if (offset > expected) return { kind: 'lost', firstLost: expected };
    return offset < expected ? SEEN : NEXT;
  }
}

const NEXT: Continuity = { kind: 'next' };
const SEEN: Continuity = { kind: 'seen' };
