import { describe, expect, it } from 'vitest';
import { connectKafka } from '../../log/kafka/kafka-logs.js';
import { ecdc, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { itKeepsTheLogContract } from '../support/log-contract.js';
import { hasKafka } from '../support/prerequisites.js';

describe.runIf(hasKafka)('the Kafka log', () => {
  describe.each([
    ['a record for each row', false],
    ['packed rows', true],
  ])('with %s', (_, isPacked) => {
    itKeepsTheLogContract(async () => {
      const { settings, prefix } = await deployment({ partitions: 2 });
      const job = { notice: () => {}, maxOutageMs: 60_000 };
      const { events, close } = await connectKafka({ ...settings, isPacked }, prefix, job);
      return { writer: events.writer, reader: events.reader({}), close };
    });
  });

  it('tells the lag of a reader that is held up', async () => {
    const kafka = await deployment({ partitions: 1 });
    await kafka.produce(write('ecdc.csv', ecdc()));
    const { events } = await connectKafka(kafka.settings, kafka.prefix, { notice: () => {}, maxOutageMs: 60_000 });
    const [reader, stop] = [events.reader({}), new AbortController()];
    let atBegin = null;
    await reader.read(async () => {
      atBegin = await reader.lags();
      stop.abort();
    }, stop.signal);
    expect(atBegin).toEqual([{ topic: kafka.events, partition: 0, records: (await kafka.endOf(kafka.events)) - 1 }]);
  });
});
