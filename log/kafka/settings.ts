export const SASL_MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;
export const COMPRESSIONS = ['gzip', 'lz4', 'snappy', 'zstd', 'none'] as const;

export type Compression = (typeof COMPRESSIONS)[number];

/** Every Kafka client reads it, and Node.js packs it off the main thread. */
export const DEFAULT_COMPRESSION: Compression = 'gzip';

export interface KafkaSettings {
  readonly brokers: readonly string[];
  /** For topics that have to be created. */
  readonly partitions: number;
  /** Undefined means three where the cluster can hold them, and else the broker's default. */
  readonly replicationFactor?: number;
  readonly compression?: Compression;
  /** Whether events are written with many rows in a record. Both forms are always read. */
  readonly isPacked?: boolean;
  /** Certificates and key, as PEM text. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  readonly sasl?: {
    readonly mechanism: (typeof SASL_MECHANISMS)[number];
    readonly username: string;
    readonly password: string;
  };
}
