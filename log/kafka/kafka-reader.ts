import type { Consumer, EachBatchPayload, KafkaMessage } from 'kafkajs';
import { entryOf } from '../../core/collections.js';
import type { Address } from '../../core/edition.js';
import type { LogReader } from '../log.js';
import { consume, type Subscription } from './consume.js';
import { GapNotices } from './gap-notices.js';
import type { Lag } from './health.js';
import { PartitionCursor, positionOf } from './partition-cursor.js';
import type { FetchedRecord } from './patches/pass-unreadable-batches.js';
import { publishOffsets } from './publish-offsets.js';
import type { Codec } from './record.js';
import { StallWatch, type Watched } from './stall-watch.js';
import { StreamTracker } from './stream-tracker.js';
import type { Topic } from './topic.js';

export interface ReaderOptions {
  /** The consumer group that shares the partitions and keeps their offsets. Without one, the reader is on its own. */
  readonly groupId?: string;
  /** For a reader on its own: by Kafka partition, the position or offset to start from. */
  readonly start?: ReadonlyMap<number, string | number>;
  /** For a reader on its own: the group under which Kafka's tools see its offsets. */
  readonly monitoredAs?: string;
  readonly wants?: (edition: string) => boolean;
}

interface PartitionState<Body extends { readonly kind: string }> {
  readonly partition: number;
  readonly cursor: PartitionCursor;
  readonly tracker: StreamTracker<Body>;
}

/** Reads a topic, and keeps the guarantees of `LogReader` through rebalances, repeats, retention and bad records. */
export class KafkaReader<Body extends { readonly kind: string }> implements LogReader<Address & Body> {
  private readonly partitions = new Map<number, PartitionState<Body>>();
  private readonly gaps: GapNotices;
  private readonly stalls: StallWatch;
  private revoked: Address[] = [];
  private hasStarted = false;
  private handle: (message: Watched & { position?: string; reason?: string }) => Promise<void> = async () => {};
  private readonly stopped = new AbortController();

  constructor(
    private readonly topic: Topic,
    private readonly codec: Codec<Body>,
    private readonly options: ReaderOptions,
  ) {
    this.gaps = new GapNotices(topic.name, topic.cluster.job.notice);
    this.stalls = new StallWatch(codec.isPartitioned ? 'events' : 'results');
  }

  async read(handle: (message: Address & Body) => Promise<void>, signal: AbortSignal): Promise<void> {
    const { topic, stopped } = this;
    const { groupId, monitoredAs } = this.options;
    let failure: { readonly error: unknown } | undefined;
    this.handle = (message) => {
      this.stalls.observe(message);
      // kafkajs would answer a handler's error by delivering the batch again, for ever.
      return handle(message as Address & Body).catch((error: unknown) => {
        failure ??= { error };
        stopped.abort();
      });
    };
    if (signal.aborted) return;
    signal.addEventListener('abort', () => stopped.abort(), { once: true });
    const subscription: Subscription = {
      groupId,
      prepare: () => this.prepare(),
      onJoin: (assigned, consumer) => this.onJoin(assigned, consumer),
      onBatch: (payload, consumer) => this.onBatch(payload, consumer),
    };
    await Promise.all([
      consume(topic, subscription, stopped.signal).finally(() => stopped.abort()),
      this.stalls.run(topic.cluster.job.notice, stopped.signal),
      monitoredAs && publishOffsets(topic, monitoredAs, () => this.nextOffsets(), stopped.signal),
    ]);
    if (failure) throw failure.error;
  }

  /** Asks the cluster how many records are still unread in each partition that this reader has. */
  async lags(): Promise<Lag[]> {
    const fetchOffsets = await this.topic.fetchOffsets(this.options.groupId);
    return fetchOffsets.flatMap(({ partition, low, high, committed }) => {
      const cursor = this.partitions.get(partition)?.cursor;
      if (!cursor) return [];
      const next = Math.max(low, cursor.nextOffset ?? committed ?? low);
      return [{ topic: this.topic.name, partition, records: Math.max(0, high - next) }];
    });
  }

  private nextOffsets(): Map<number, number> {
    const offsets = new Map<number, number>();
    for (const [partition, { cursor }] of this.partitions) {
      if (cursor.nextOffset !== undefined) offsets.set(partition, cursor.nextOffset);
    }
    return offsets;
  }

  /** Reports records lost to retention before the start: kafkajs skips them silently, and in an emptied topic no later record shows the gap. */
  private async prepare(): Promise<void> {
    const { groupId } = this.options;
    await this.topic.ensure();
    if (this.hasStarted) return;
    let hasExpired = false;
    for (const { partition, low, committed } of await this.topic.fetchOffsets(groupId)) {
      const cursor = groupId ? undefined : this.stateOf(partition).cursor;
      const next = cursor ? cursor.nextOffset : committed;
      if (next !== undefined && next >= low) continue;
      if (next === undefined) hasExpired ||= low > 0;
      else this.gaps.lost(partition, next, low);
      cursor?.moveTo(low);
    }
    if (hasExpired) this.gaps.expired();
    this.hasStarted = true;
  }

  /** A partition that stays goes on where it was. A new one starts at the group's offset: its oldest open `begin`. */
  private onJoin(assigned: readonly number[], consumer: Consumer): void {
    for (const [partition, { tracker }] of this.partitions) {
      if (assigned.includes(partition)) continue;
      for (const address of tracker.clear()) {
        this.revoked.push(address);
        // The handler hears of it with the next batch, which may be long in coming.
        this.stalls.observe({ ...address, kind: 'revoked' });
      }
      this.partitions.delete(partition);
    }
    for (const partition of assigned) this.seek(this.stateOf(partition), consumer);
  }

  private async onBatch(payload: EachBatchPayload, consumer: Consumer): Promise<void> {
    const { batch, resolveOffset, heartbeat, isStale } = payload;
    const { partition } = batch;
    const state = this.partitions.get(partition);
    const isCurrent = (): boolean =>
      !this.stopped.signal.aborted && this.partitions.get(partition) === state && !isStale();
    for (const address of this.revoked.splice(0)) await this.handle({ ...address, kind: 'revoked' });
    if (!state || !isCurrent()) return;

    for (const record of batch.messages) {
      const messages = this.accept(state, record);
      if (typeof messages === 'string') return this.reposition(state, messages, record, consumer);
      if (messages.length === 0) continue;

      for (const message of messages) {
        await this.handle({ ...message, position: positionOf(record, message.kind === 'end' ? 'after' : 'at') });
      }
      if (!isCurrent()) return;
      resolveOffset(record.offset);
      if (messages.some(({ kind }) => kind === 'end' || kind === 'abort')) {
        await this.commit(partition, state.tracker.oldestOpenOffset ?? Number(record.offset) + 1, consumer);
      }
      // kafkajs has no heartbeat of its own while a batch is being handled.
      await heartbeat();
      if (!isCurrent()) return;
    }
    resolveOffset(batch.lastOffset());
  }

  /** The messages that a record completes, or why it is not the one to read now. */
  private accept(
    { partition, cursor, tracker }: PartitionState<Body>,
    record: FetchedRecord,
  ): readonly Watched[] | 'behind' | 'recreated' {
    const continuity = cursor.advance(record);
    if (continuity.kind === 'behind' || continuity.kind === 'recreated') return continuity.kind;
    if (continuity.kind === 'seen') return [];
    const { unreadable, offset } = record;
    if (continuity.kind === 'lost')
      this.gaps.lost(partition, continuity.firstLost, unreadable?.firstOffset ?? Number(offset));
    if (!unreadable) return tracker.accept(record);
    this.gaps.unreadable(partition, unreadable.firstOffset, Number(offset) + 1, unreadable.reason);
    return [];
  }

  private async reposition(
    state: PartitionState<Body>,
    trouble: 'behind' | 'recreated',
    record: KafkaMessage,
    consumer: Consumer,
  ): Promise<void> {
    const { partition, cursor, tracker } = state;
    const isShorter = async (): Promise<boolean> =>
      (await this.topic.fetchOffsets()).some((extent) => extent.partition === partition && cursor.isPast(extent.high));
    if (trouble === 'recreated' || (await isShorter())) {
      const reason = this.gaps.recreated(partition);
      cursor.moveTo(0);
      const position = positionOf(record, 'at');
      for (const address of tracker.clear()) await this.handle({ ...address, kind: 'abort', reason, position });
    }
    this.seek(state, consumer);
  }

  private seek({ partition, cursor }: PartitionState<Body>, consumer: Consumer): void {
    const offset = cursor.seekOffset;
    if (offset !== undefined) consumer.seek({ topic: this.topic.name, partition, offset });
  }

  private async commit(partition: number, offset: number, consumer: Consumer): Promise<void> {
    if (!this.options.groupId) return;
    // A commit that fails only means that someone replays an edition, whose results are then dropped as repeats.
    await consumer.commitOffsets([{ topic: this.topic.name, partition, offset: String(offset) }]).catch(() => {});
  }

  private stateOf(partition: number): PartitionState<Body> {
    const { name: topic, cluster } = this.topic;
    const { start, wants = () => true } = this.options;
    return entryOf(this.partitions, partition, () => ({
      partition,
      cursor: new PartitionCursor(start?.get(partition)),
      tracker: new StreamTracker(this.codec, { topic, kafkaPartition: partition, wants, notice: cluster.job.notice }),
    }));
  }
}
