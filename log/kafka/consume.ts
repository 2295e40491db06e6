import type { Consumer, EachBatchPayload } from 'kafkajs';
import { Failure, messageOf } from '../../core/failure.js';
import type { Cluster } from './cluster.js';

/** A member that is killed holds its partitions this long. */
const SESSION_TIMEOUT_MS = 10_000;
/** Also how long a consumer takes to stop. */
const FETCH_WAIT_MS = 500;

export interface Subscription {
  readonly topic: string;
  readonly groupId: string;
  /** Runs before each connection. */
  prepare(): Promise<unknown>;
  onJoin(partitions: readonly number[], consumer: Consumer): void;
  onBatch(payload: EachBatchPayload, consumer: Consumer): Promise<void>;
}

/** Keeps a consumer running until `signal` aborts, with a new one after each crash. */
export async function consume(cluster: Cluster, subscription: Subscription, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const consumer = cluster.client.consumer({
      groupId: subscription.groupId,
      sessionTimeout: SESSION_TIMEOUT_MS,
      rebalanceTimeout: SESSION_TIMEOUT_MS,
      heartbeatInterval: 1000,
      maxWaitTimeInMs: FETCH_WAIT_MS,
      allowAutoTopicCreation: false,
      retry: { retries: 4, initialRetryTime: 100, maxRetryTime: 1000, restartOnFailure: async () => false },
    });
    const crash = await runUntilCrash(cluster, consumer, subscription, signal).catch((error: unknown) => error);
    await consumer.disconnect().catch(() => {});
    if (/compression not implemented/.test(messageOf(crash))) {
      const remedy = 'Give it the compression.type gzip, producer or uncompressed, and delete its records';
      throw new Failure(`the topic ${subscription.topic} cannot be read: ${messageOf(crash)}. ${remedy}`);
    }
    if (!signal.aborted) await cluster.waitAfter(crash, signal);
  }
}

/** Resolves with the error that ended the consumer, or with nothing when `signal` aborts. */
async function runUntilCrash(
  cluster: Cluster,
  consumer: Consumer,
  subscription: Subscription,
  signal: AbortSignal,
): Promise<unknown> {
  const { topic } = subscription;
  let end: (crash?: unknown) => void = () => {};
  const ended = new Promise((resolve) => {
    end = resolve;
  });
  const onAbort = (): void => end();
  signal.addEventListener('abort', onAbort);
  consumer.on(consumer.events.CRASH, ({ payload }) => end(payload.error));
  consumer.on(consumer.events.FETCH, () => cluster.noteContact());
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
