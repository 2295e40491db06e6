import { describe, expect, it } from 'vitest';
import { eventually } from '../support/cli.js';
import { ecdc, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { healthOf, metricsOf } from '../support/metrics.js';
import { hasKafka } from '../support/prerequisites.js';

const file = write('ecdc.csv', ecdc(1, '2020-05-20'));
const HEALTHY = {
  'last_check_timestamp_seconds{source="ecdc"}': expect.any(Number),
  'last_edition_timestamp_seconds{source="ecdc"}': expect.any(Number),
  'last_date_timestamp_seconds{source="ecdc"}': Date.UTC(2020, 4, 20) / 1000,
  'source_failing{source="ecdc"}': 0,
  kafka_up: 1,
};
const lagOf = (topic, partition) => `kafka_lag_records{topic="${topic}",partition="${partition}"}`;
const shows = (role, samples) => eventually(async () => expect(await metricsOf(role)).toMatchObject(samples));

describe.runIf(hasKafka).concurrent('with --metrics-port', () => {
  it('each role shows its sources, and the readers their lag', async () => {
    const kafka = await deployment({ partitions: 2 });
    const monitored = ['--metrics-port', '0'];
    const [processor, sink] = [kafka.processor(...monitored), kafka.sink(...monitored)];
    await shows(kafka.producer(file, '--every', '1h', ...monitored), HEALTHY);
    await shows(processor, { ...HEALTHY, [lagOf(kafka.events, 0)]: 0, [lagOf(kafka.events, 1)]: 0 });
    await shows(sink, { ...HEALTHY, [lagOf(kafka.results, 0)]: 0 });

    await kafka.produce(write('ecdc.csv', ecdc(1, '2020-03-01')));
    await shows(sink, { 'refusals_total{source="ecdc"}': 1 });
    expect(await healthOf(sink)).toEqual([503, 'ecdc: its latest edition did not load\n']);
    await kafka.stop();
  });

  it('follow shows the lag of its results', async () => {
    const kafka = await deployment({ partitions: 2 });
    await shows(kafka.role(['follow', file, '--db', kafka.db, '--metrics-port', '0']), {
      ...HEALTHY,
      [lagOf(kafka.results, 0)]: 0,
    });
    await kafka.stop();
  });
});
