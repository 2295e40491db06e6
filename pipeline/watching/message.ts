export type WatchedRow = Readonly<Record<string, string | number | null>>;

/** How a query's result as of an edition differs from the one before. */
export interface WatchMessage<Row = WatchedRow> {
  /** The same where a message is delivered again. */
  readonly id: string;
  readonly edition: number;
  readonly source: string;
  readonly published_at: string;
  readonly added: readonly Row[];
  /** As they are now. */
  readonly changed: readonly Row[];
  /** As they last were. */
  readonly removed: readonly Row[];
  /** A few lines for a person, safe to show in a chat. */
  readonly text: string;
}

/** A message, with what only some destinations need. */
export interface Delivery {
  readonly message: WatchMessage;
  /** Its text, with nothing escaped. */
  readonly lines: readonly string[];
  readonly key: readonly string[];
}

export interface Destination {
  /** Tells this destination from others, so that each gets its own state file. It may be a secret, so only its digest is stored. */
  readonly identity?: string;
  /** Resolves once the message has arrived, however long that takes. */
  deliver(delivery: Delivery, signal: AbortSignal): Promise<void>;
}
