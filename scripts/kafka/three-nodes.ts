import { setTimeout } from 'node:timers/promises';
import { Broker, freePort, newClusterId } from './broker.js';

const NODES = 3;
const IN_SYNC_TIMEOUT_MS = 120_000;
const CONFIG = [
  'min.insync.replicas=2',
  // A killed node is given up after 3 s rather than 9.
  'broker.session.timeout.ms=3000',
  'broker.heartbeat.interval.ms=500',
];

/** A real cluster on loopback that survives the loss of any one node. */
export class ThreeNodes {
  private constructor(readonly nodes: readonly Broker[]) {}

  static async create(): Promise<ThreeNodes> {
    const ports = await Promise.all(Array.from({ length: 2 * NODES }, () => freePort()));
    const shared = { clusterId: newClusterId(), controllerPorts: ports.splice(NODES), isLight: true, config: CONFIG };
    const cluster = new ThreeNodes(ports.map((port, index) => new Broker({ ...shared, id: index + 1, port })));
    try {
      await Promise.all(cluster.nodes.map((node) => node.format()));
      await Promise.all(cluster.nodes.map((node) => node.start()));
      return cluster;
    } catch (error) {
      await cluster.remove();
      throw error;
    }
  }

  get addresses(): string {
    return this.nodes.map(({ address }) => address).join();
  }

  /** Starts a stopped node, and waits as an operator would until it has caught up with these topics. */
  async bringBack(node: Broker, topics: readonly string[]): Promise<void> {
    await node.start();
    for (const deadline = Date.now() + IN_SYNC_TIMEOUT_MS; Date.now() < deadline; await setTimeout(200)) {
      const found = await node
        .withAdmin((admin) => admin.fetchTopicMetadata({ topics: [...topics, '__consumer_offsets'] }))
        .catch(() => undefined);
      if (found?.topics.every(({ partitions }) => partitions.every(({ isr }) => isr.length === NODES))) return;
    }
    throw new Error(`node ${node.plan.id} has not caught up`);
  }

  async remove(): Promise<void> {
    await Promise.all(this.nodes.map((node) => node.remove()));
  }
}
