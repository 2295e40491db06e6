import { internal } from './internals.js';

interface RequestQueue {
  readonly pending: readonly unknown[];
  scheduleCheckPendingRequests(): void;
}

/**
 * kafkajs 2.2.4 re-arms a timer with a negative delay for as long as a connection is idle (tulios/kafkajs#1556),
 * which burns CPU and makes newer Node.js warn. The timer serves only queued requests, so without any it is skipped.
 */
export function quietIdleTimer(): void {
  const { prototype } = internal<{ prototype: RequestQueue }>('network/requestQueue/index.js');
  const schedule = prototype.scheduleCheckPendingRequests;
  prototype.scheduleCheckPendingRequests = function (this: RequestQueue): void {
    if (this.pending.length > 0) schedule.call(this);
  };
}
