import type { Address } from '../core/edition.js';

export interface Partitioning {
  readonly partitions: number;
  /** The partition that carries a place's rows. */
  partitionOf(place: string): number;
}

export interface LogWriter<Message extends Address> {
  /** Asked before each edition, since a topic can gain partitions. */
  partitioning(): Promise<Partitioning>;
  /** Resolves when the log has room for more, which is what slows a fast writer down. */
  append(message: Message): Promise<void>;
  /** Resolves when all that was appended is safely in the log. */
  flush(): Promise<void>;
}

export interface LogReader<Message extends Address> {
  /**
   * Hands over one message at a time until `signal` aborts, and rejects if `handle` does.
   *
   * Each partition of an edition arrives in order from its `begin`, with nothing missing or repeated,
   * up to an `end` or an `abort`. After a crash, unfinished editions arrive again from their `begin`.
   */
  read(handle: (message: Message) => Promise<void>, signal: AbortSignal): Promise<void>;
}
