import { wholeNumber } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';
import { DEFAULT_METRICS_HOST } from '../options/metrics-flags.js';
import type { Messages } from '../terminal/messages.js';
import { SourceStates } from './source-states.js';

export interface MetricsOptions {
  readonly metricsPort?: string;
  readonly metricsHost?: string;
}

/** Runs `work`; with `--metrics-port`, beside a server that shows what it notes of its sources. */
export async function withMonitoring<Value>(
  { metricsPort, metricsHost }: MetricsOptions,
  messages: Messages,
  work: (sources: SourceStates) => Promise<Value>,
): Promise<Value> {
  const sources = new SourceStates();
  if (metricsPort === undefined) {
    if (metricsHost !== undefined) throw new UsageError('--metrics-host goes with --metrics-port');
    return work(sources);
  }
  const port = wholeNumber('--metrics-port', metricsPort, 0, 65_535);
  const { startMetricsServer } = await import('./metrics-server.js');
  const server = await startMetricsServer(sources, metricsHost || DEFAULT_METRICS_HOST, port);
  try {
    messages.say(`metrics are at ${server.url}/metrics, and health at ${server.url}/health`);
    return await work(sources);
  } finally {
    server.close();
  }
}
