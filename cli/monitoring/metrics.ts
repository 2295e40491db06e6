import { Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { pause } from '../../core/pause.js';
import type { KafkaHealth, Lag } from '../../log/kafka/health.js';
import type { SourceState, SourceStates } from './source-states.js';

/** Well within the 10 s after which Prometheus gives a scrape up. */
const LAG_TIMEOUT_MS = 4000;

const secondsOf = (ms: number | undefined): number | undefined => ms && ms / 1000;

/** An unknown value has no sample, since 0 would read as 1970. */
const SOURCE_GAUGES: ReadonlyArray<[name: string, help: string, read: (state: SourceState) => number | undefined]> = [
  [
    'last_check_timestamp_seconds',
    'When the source was last found to be there',
    ({ checkedAt }) => secondsOf(checkedAt),
  ],
  ['last_edition_timestamp_seconds', 'When its last new edition came', ({ editionAt }) => secondsOf(editionAt)],
  [
    'last_date_timestamp_seconds',
    'The last date in that edition, at midnight UTC',
    ({ lastDate }) => (lastDate ? secondsOf(Date.parse(lastDate)) : undefined),
  ],
  ['source_failing', '1 while its latest edition is refused or abandoned', ({ isFailing }) => Number(isFailing)],
];

/** Every metric is worked out when it is scraped. */
export function metricsOf(sources: SourceStates, connections: readonly KafkaHealth[]): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const named = (name: string, help: string, ...labelNames: string[]) => ({
    name: `epistream_${name}`,
    help,
    labelNames,
    registers: [registry],
  });

  for (const [name, help, read] of SOURCE_GAUGES) {
    new Gauge({
      ...named(name, help, 'source'),
      collect() {
        this.reset();
        for (const [source, state] of sources.bySource) {
          const value = read(state);
          if (value !== undefined) this.set({ source }, value);
        }
      },
    });
  }
  new Counter({
    ...named('refusals_total', 'Editions that were refused or abandoned', 'source'),
    collect() {
      this.reset();
      for (const [source, { refusals }] of sources.bySource) this.inc({ source }, refusals);
    },
  });
  new Gauge({
    ...named('watch_failing', '1 while the messages of a watch are not being delivered'),
    collect() {
      this.remove();
      if (sources.isWatchFailing !== undefined) this.set(Number(sources.isWatchFailing));
    },
  });
  new Gauge({
    ...named('kafka_up', '0 while Kafka is being waited for'),
    collect() {
      this.remove();
      if (connections.length > 0) this.set(Number(!connections.some((kafka) => kafka.isUnavailable())));
    },
  });
  new Gauge({
    ...named('kafka_lag_records', 'Records not yet read', 'topic', 'partition'),
    async collect() {
      const lags = await Promise.all(connections.map(lagsIfKnown));
      this.reset();
      for (const { records, ...labels } of lags.flat()) this.set(labels, records);
    },
  });
  return registry;
}

/** The other metrics matter most when Kafka does not answer, so they do not wait for it. */
async function lagsIfKnown(kafka: KafkaHealth): Promise<Lag[]> {
  if (kafka.isUnavailable()) return [];
  return (await Promise.race([kafka.lags().catch(() => []), pause(LAG_TIMEOUT_MS)])) ?? [];
}
