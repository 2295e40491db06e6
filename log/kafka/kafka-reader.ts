import { randomUUID } from 'node:crypto';
import type { Consumer, EachBatchPayload, KafkaMessage } from 'kafkajs';
import { entryOf } from '../../core/collections.js';
import type { Address } from '../../core/edition.js';
import type { LogReader } from '../log.js';
import type { Cluster } from './cluster.js';
import { consume } from './consume.js';
import { PartitionCursor, positionOf } from './partition-cursor.js';
import type { Codec } from './record.js';
import { StreamTracker } from './stream-tracker.js';

export interface ReaderOptions {
  /** The consumer group that shares the partitions and keeps their offsets. Without one, the reader is on its own. */
  readonly groupId?: string;
  /** For a reader on its own: by Kafka partition, the position or offset to start from. */
  readonly start?: ReadonlyMap<number, string | number>;
  readonly wants?: (edition: string) => boolean;
}

interface PartitionState<Body extends { readonly kind: string }> {
  readonly cursor: PartitionCursor;
  readonly tracker: StreamTracker<Body>;
}

const RECOVERY = 'An edition that lost records is not stored; the next edition of its source makes up for it';

/** Reads a topic, and keeps the promise of `LogReader` through rebalances, repeats, retention and bad records. */
export class KafkaReader<Body extends { readonly kind: string }> implements LogReader<Address & Body> {
  private readonly partitions = new Map<number, PartitionState<Body>>();
  private revoked: Address[] = [];
  private handle: (message: object) => Promise<void> = async () => {};
  private readonly stopped = new AbortController();

  constructor(
    private readonly cluster: Cluster,
    private readonly topic: string,
    private readonly codec: Codec<Body>,
    private readonly options: ReaderOptions,
  ) {}

  async read(handle: (message: Address & Body) => Promise<void>, signal: AbortSignal): Promise<void> {
    let failure: { readonly error: unknown } | undefined;
    // kafkajs would answer a handler's error by delivering the batch again, for ever.
    this.handle = (message) =>
      handle(message as Address & Body).catch((error: unknown) => {
        failure ??= { error };
        this.stopped.abort();
      });
    if (signal.aborted) return;
    signal.addEventListener('abort', () => this.stopped.abort(), { once: true });
    await consume(
      this.cluster,
      {
        topic: this.topic,
        groupId: this.options.groupId ?? `${this.topic}-${randomUUID()}`,
        prepare: () => this.prepare(),
        onJoin: (assigned, consumer) => this.onJoin(assigned, consumer),
        onBatch: (payload, consumer) => this.onBatch(payload, consumer),
      },
      this.stopped.signal,
    );
    if (failure) throw failure.error;
  }

  private async prepare(): Promise<void> {
    const { topic, cluster } = this;
    const { groupId } = this.options;
    await cluster.ensureTopic(topic, this.codec);
    if (!groupId) return;
    // Once it runs, kafkajs moves a group past deleted offsets without a word.
    await cluster.withAdmin(async (admin) => {
      const [committed] = await admin.fetchOffsets({ groupId, topics: [topic] });
      for (const { partition, low } of await admin.fetchTopicOffsets(topic)) {
        const offset = Number(committed?.partitions.find((one) => one.partition === partition)?.offset ?? -1);
        if (offset >= 0 && offset < Number(low)) this.noticeLoss(partition, offset, Number(low));
      }
    });
  }

  /** A partition that stays goes on where it was. A new one starts at the group's offset: its oldest open `begin`. */
  private onJoin(assigned: readonly number[], consumer: Consumer): void {
    for (const [partition, { tracker }] of this.partitions) {
      if (assigned.includes(partition)) continue;
      this.revoked.push(...tracker.clear());
      this.partitions.delete(partition);
    }
    for (const partition of assigned) {
      const offset = this.stateOf(partition).cursor.rejoin();
      if (offset !== undefined) consumer.seek({ topic: this.topic, partition, offset });
    }
  }

  private async onBatch(payload: EachBatchPayload, consumer: Consumer): Promise<void> {
    const { batch, resolveOffset, heartbeat, isStale } = payload;
    const { partition } = batch;
    const state = this.partitions.get(partition);
    const isCurrent = (): boolean =>
      !this.stopped.signal.aborted && this.partitions.get(partition) === state && !isStale();
    for (const address of this.revoked.splice(0)) await this.handle({ ...address, kind: 'revoked' });
    if (!state || !isCurrent()) return;

    let last: KafkaMessage | undefined;
    for (const record of batch.messages) {
      const continuity = state.cursor.advance(record);
      if (continuity.kind === 'recreated') return this.startOver(partition, state, record, consumer);
      if (continuity.kind === 'lost') this.noticeLoss(partition, continuity.firstLost, Number(record.offset));
      last = record;
      const messages = continuity.kind === 'seen' ? [] : state.tracker.accept(record);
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
    if (last) resolveOffset(last.offset);
  }

  private async commit(partition: number, offset: number, consumer: Consumer): Promise<void> {
    if (!this.options.groupId) return;
    // A commit that fails only means that someone replays an edition, whose results are then dropped as repeats.
    await consumer.commitOffsets([{ topic: this.topic, partition, offset: String(offset) }]).catch(() => {});
  }

  private async startOver(
    partition: number,
    { tracker }: PartitionState<Body>,
    record: KafkaMessage,
    consumer: Consumer,
  ): Promise<void> {
    const reason = `the topic ${this.topic} was recreated`;
    this.cluster.job.notice(`${reason}; reading its partition ${partition} from the start. ${RECOVERY}`);
    consumer.seek({ topic: this.topic, partition, offset: '0' });
    const position = positionOf(record, 'at');
    for (const address of tracker.clear()) await this.handle({ ...address, kind: 'abort', reason, position });
  }

  private noticeLoss(partition: number, first: number, next: number): void {
    const offsets = `offsets ${first} to ${next - 1} of ${this.topic} partition ${partition}`;
    this.cluster.job.notice(`${offsets} were lost to retention before they were read. ${RECOVERY}`);
  }

  private stateOf(kafkaPartition: number): PartitionState<Body> {
    const { topic, cluster } = this;
    const { start, wants = () => true } = this.options;
    return entryOf(this.partitions, kafkaPartition, () => ({
      cursor: new PartitionCursor(start?.get(kafkaPartition)),
      tracker: new StreamTracker(this.codec, { topic, kafkaPartition, wants, notice: cluster.job.notice }),
    }));
  }
}
