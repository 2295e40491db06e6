import { workerData } from 'node:worker_threads';

// Ends a query process that has outgrown its memory or outlived its parent.
// It is a thread of its own, since a runaway query never returns to the event loop.

const MAX_MEMORY_BYTES = 2 ** 30;
const LOOK_EVERY_MS = 250;

const parentPid: number = workerData;

setInterval(() => {
  if (process.ppid !== parentPid || process.memoryUsage.rss() > MAX_MEMORY_BYTES) process.kill(process.pid, 'SIGKILL');
}, LOOK_EVERY_MS);
