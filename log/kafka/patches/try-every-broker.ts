import type { Broker } from 'kafkajs';
import { typeOf } from '../errors.js';
import { internal } from './internals.js';

interface BrokerPool {
  readonly brokers: Readonly<Record<string, Broker>>;
  findBroker(node: { nodeId: string }): Promise<Broker>;
  withBroker(ask: (node: { nodeId: string; broker: Broker }) => Promise<unknown>): Promise<unknown>;
}

/**
 * For a question that any broker can answer, kafkajs gives up at the first one that is down, and swallows the
 * refusals of the others: a missing ACL becomes "Failed to find group coordinator".
 */
export function tryEveryBroker(): void {
  const { prototype } = internal<{ prototype: BrokerPool }>('cluster/brokerPool.js');
  const { withBroker } = prototype;
  prototype.withBroker = async function (this: BrokerPool, ask) {
    const rank = (nodeId: string): number => (this.brokers[nodeId].isConnected() ? 0 : 1);
    const nodeIds = Object.keys(this.brokers).sort((left, right) => rank(left) - rank(right));
    if (nodeIds.length === 0) return withBroker.call(this, ask);
    const errors: unknown[] = [];
    for (const nodeId of nodeIds) {
      try {
        return await ask({ nodeId, broker: await this.findBroker({ nodeId }) });
      } catch (error) {
        errors.push(error);
      }
    }
    throw errors.find(typeOf) ?? errors[0];
  };
}
