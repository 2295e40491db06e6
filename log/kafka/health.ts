import { channel } from 'node:diagnostics_channel';

export interface Lag {
  readonly topic: string;
  readonly partition: number;
  /** How many are still unread. */
  readonly records: number;
}

/** What monitoring can learn of a connection to Kafka. */
export interface KafkaHealth {
  isUnavailable(): boolean;
  /** Asks the cluster, for each partition that is being read. */
  lags(): Promise<Lag[]>;
}

// A connection can be made deep within a pipeline, and monitoring must not load kafkajs for a run that has none.
const connections = channel('epistream:kafka');

export function announceConnection(health: KafkaHealth): void {
  connections.publish(health);
}

/** Hears of each connection that this thread makes from now on. */
export function onConnection(listener: (health: KafkaHealth) => void): void {
  connections.subscribe((health) => listener(health as KafkaHealth));
}
