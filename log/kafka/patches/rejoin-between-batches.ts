import { internal } from './internals.js';

interface ConsumerGroup {
  recoverFromFetch(error: Error): Promise<void>;
}

/**
 * When a partition's leader moves, kafkajs rejoins the group from within one broker's fetch, while batches from other
 * brokers are still under way and belong to the old assignment. Told of a rebalance, it first lets them finish.
 */
export function rejoinBetweenBatches(): void {
  const { prototype } = internal<{ prototype: ConsumerGroup }>('consumer/consumerGroup.js');
  const recover = prototype.recoverFromFetch;
  prototype.recoverFromFetch = function (this: ConsumerGroup, error) {
    const rebalance = (): Promise<void> =>
      Promise.reject(Object.assign(new Error(error.message), { type: 'REBALANCE_IN_PROGRESS' }));
    return recover.call(Object.create(this, { joinAndSync: { value: rebalance } }), error);
  };
}
