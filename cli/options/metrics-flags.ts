import type { Flags } from './flags.js';

export const DEFAULT_METRICS_HOST = '127.0.0.1';

export const metricsFlags: Flags = (command) =>
  command
    .optionsGroup('Monitoring:')
    .option('--metrics-port <number>', 'serve /metrics for Prometheus, and /health; 0 picks a free port')
    .option('--metrics-host <address>', `the address to serve them on (default: ${DEFAULT_METRICS_HOST})`);
