import { randomUUID } from 'node:crypto';
import type { Consumer, EachBatchPayload } from 'kafkajs';
import type { Backoff } from './cluster.js';
import type { Topic } from './topic.js';

/** A member that is killed holds its partitions this long. */
const SESSION_TIMEOUT_MS = 10_000;
/** Also how long a consumer takes to leave its group. */
const FETCH_WAIT_MS = 500;
/** How long a partition that was added to the topic can go unread. */
const METADATA_MAX_AGE_MS = 5000;
/** Before unpacking, which makes it about ten times as much. A larger batch still comes whole. */
const FETCH_BYTES_PER_PARTITION = 256 * 1024;

export interface Subscription {
  /** Undefined for a reader on its own. */
  readonly groupId: string | undefined;
  /** Runs before each connection. */
  prepare(): Promise<unknown>;
  onJoin(partitions: readonly number[], consumer: Consumer): void;
  onBatch(payload: EachBatchPayload, consumer: Consumer): Promise<void>;
}

/** Keeps a consumer running until `signal` aborts, with a new one after each crash. */
export async function consume(topic: Topic, subscription: Subscription, signal: AbortSignal): Promise<void> {
  const { cluster, name } = topic;
  const { groupId } = subscription;
  const group = groupId ? `the group ${groupId}` : `the groups with the prefix ${name}-`;
  const backoff = cluster.backoff({ topic: name, right: 'READ', group });
  let handling: Promise<void> | undefined;
  const watched: Subscription = {
    ...subscription,
    async onBatch(payload, consumer) {
      if (signal.aborted) return;
      const handled = subscription.onBatch(payload, consumer);
      handling = handled.catch(() => {});
      await handled;
    },
  };
  while (!signal.aborted) {
    const consumer = cluster.client.consumer({
      // kafkajs cannot read without a group. A new one has no dead member to wait for.
      groupId: groupId ?? `${name}-${randomUUID()}`,
      sessionTimeout: SESSION_TIMEOUT_MS,
      rebalanceTimeout: SESSION_TIMEOUT_MS,
      heartbeatInterval: 1000,
      maxWaitTimeInMs: FETCH_WAIT_MS,
      metadataMaxAge: METADATA_MAX_AGE_MS,
      maxBytesPerPartition: FETCH_BYTES_PER_PARTITION,
      allowAutoTopicCreation: false,
      retry: { retries: 4, initialRetryTime: 100, maxRetryTime: 1000, restartOnFailure: async () => false },
    });
    const crash = await runUntilCrash(name, consumer, watched, backoff, signal).catch((error: unknown) => error);
    const leaving = consumer.disconnect().catch(() => {});
    // A reader with no group has no partitions to hand over, so on a stop it waits only for its last batch to be handled.
    await (signal.aborted && !groupId ? handling : leaving);
    if (!signal.aborted) await backoff.waitAfter(crash, signal);
  }
}

/** Resolves with the error that ended the consumer, or with nothing when `signal` aborts. */
async function runUntilCrash(
  topic: string,
  consumer: Consumer,
  subscription: Subscription,
  backoff: Backoff,
  signal: AbortSignal,
): Promise<unknown> {
  let end: (crash?: unknown) => void = () => {};
  const ended = new Promise((resolve) => {
    end = resolve;
  });
  const onAbort = (): void => end();
  signal.addEventListener('abort', onAbort);
  consumer.on(consumer.events.CRASH, ({ payload }) => end(payload.error));
  consumer.on(consumer.events.FETCH, () => backoff.reset());
  consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
    subscription.onJoin(payload.memberAssignment[topic] ?? [], consumer);
  });
  try {
    await subscription.prepare();
    await consumer.connect();
    await consumer.subscribe({ topic, fromBeginning: true });
    const eachBatch = (payload: EachBatchPayload): Promise<void> => subscription.onBatch(payload, consumer);
    await consumer.run({ autoCommit: false, eachBatchAutoResolve: false, eachBatch });
    return await ended;
  } finally {
    signal.removeEventListener('abort', onAbort);
  }
}
