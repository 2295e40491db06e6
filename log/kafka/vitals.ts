import { channel } from 'node:diagnostics_channel';

export interface Lag {
  readonly topic: string;
  readonly partition: number;
  /** How many are still unread. */
  readonly records: number;
}

/** What monitoring can learn of a connection to Kafka. */
export interface KafkaVitals {
  isAway(): boolean;
  /** Asks the cluster, for each partition that is being read. */
  lags(): Promise<Lag[]>;
}

// A connection can be made deep within a pipeline, and monitoring must not load kafkajs for a run that has none.
const connections = channel('epistream:kafka');

export function announceConnection(vitals: KafkaVitals): void {
  connections.publish(vitals);
}

/** Hears of each connection that this thread makes from now on. */
export function onConnection(listener: (vitals: KafkaVitals) => void): void {
  connections.subscribe((vitals) => listener(vitals as KafkaVitals));
}
