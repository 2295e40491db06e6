import { Observable } from 'rxjs';
import { durationMs, ifGiven } from '../core/option-values.js';
import { DEFAULT_DATABASE } from '../pipeline/default-database.js';
import type { Destination, WatchedRow, WatchMessage } from '../pipeline/watching/message.js';
import { runWatch } from '../pipeline/watching/run-watch.js';
import { webhook } from '../pipeline/watching/webhook.js';

export interface WatchOptions {
  /** The SQLite file; `epistream.db` by default. */
  readonly db?: string;
  /** The columns that identify a row. By default a table's own key, or all of a query's columns. */
  readonly key?: string | readonly string[];
  /** The edition to start at, or the time from which editions count. By default it starts at the latest. */
  readonly since?: number | string;
  /** Completes when it has caught up. */
  readonly once?: boolean;
  /** A file that keeps the position from one run to the next. */
  readonly state?: string;
  /** A webhook to which each message is posted before it is emitted. */
  readonly notify?: string;
  /** How long the query may run, such as `2m`; 30 s by default. */
  readonly timeout?: string;
  readonly onNotice?: (text: string) => void;
}

/**
 * Emits how a table or query differs as of each edition from the one before. With neither, it watches the places that
 * are rising. Each subscriber has a watch of its own, which unsubscribing ends.
 */
export function watch<Row = WatchedRow>(options?: WatchOptions): Observable<WatchMessage<Row>>;
export function watch<Row = WatchedRow>(
  tableOrSql: string | undefined,
  options?: WatchOptions,
): Observable<WatchMessage<Row>>;
export function watch(first?: string | WatchOptions, second: WatchOptions = {}): Observable<WatchMessage> {
  const [query, options] = typeof first === 'object' ? [undefined, first] : [first, second];
  const { db = DEFAULT_DATABASE, key = [], since, once, state, notify, timeout, onNotice: notice = () => {} } = options;
  return new Observable((subscriber) => {
    const unsubscribed = new AbortController();
    const emit: Destination = { deliver: async ({ message }) => subscriber.next(message) };
    const destinations = notify === undefined ? [emit] : [webhook(notify, { notice }), emit];
    const timeoutMs = ifGiven(timeout, (text) => durationMs('timeout', text));
    runWatch({
      db,
      query,
      key: [key].flat(),
      since: since?.toString(),
      once,
      state,
      timeoutMs,
      destinations,
      notice,
      signal: unsubscribed.signal,
    }).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
    return () => unsubscribed.abort();
  });
}
