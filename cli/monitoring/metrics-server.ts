import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { causeOf, Failure } from '../../core/failure.js';
import { type KafkaHealth, onConnection } from '../../log/kafka/health.js';
import { metricsOf } from './metrics.js';
import { type SourceStates, UNKNOWN_SOURCE } from './source-states.js';

/** The reasons stay in the log, since they can hold paths and addresses. */
function problemsOf(sources: SourceStates, connections: readonly KafkaHealth[]): string[] {
  const failing = [...sources.bySource]
    .filter(([, { isFailing }]) => isFailing)
    .map(([source]) =>
      source === UNKNOWN_SOURCE ? 'an input was refused' : `${source}: its latest edition did not load`,
    );
  if (sources.isWatchFailing) failing.push('messages are not being delivered');
  return connections.some((kafka) => kafka.isUnavailable()) ? ['Kafka is not available', ...failing] : failing;
}

export async function startMetricsServer(
  sources: SourceStates,
  host: string,
  port: number,
): Promise<{ readonly url: string; close(): void }> {
  const connections: KafkaHealth[] = [];
  onConnection((kafka) => connections.push(kafka));
  const metrics = metricsOf(sources, connections);
  const app = new Hono()
    .get('/metrics', async (context) =>
      context.body(await metrics.metrics(), 200, { 'content-type': metrics.contentType }),
    )
    .get('/health', (context) => {
      const problems = problemsOf(sources, connections);
      return problems.length === 0 ? context.text('ok\n') : context.text(`${problems.join('\n')}\n`, 503);
    })
    .notFound((context) => context.text('there are only /metrics and /health\n', 404));

  // Hono's own Request and Response would replace the globals that downloads use.
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const remedy = 'Choose another with --metrics-port or --metrics-host';
    throw new Failure(`cannot listen on ${host}:${port}: ${causeOf(error)}. ${remedy}`);
  }
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${isIPv6(bound.address) ? `[${bound.address}]` : bound.address}:${bound.port}`,
    close: () => server.close().closeAllConnections(),
  };
}
