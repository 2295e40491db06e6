import { describe } from 'vitest';
import { connectKafka } from '../../log/kafka/kafka-logs.js';
import { deployment } from '../support/kafka.js';
import { itKeepsTheLogContract } from '../support/log-contract.js';
import { hasKafka } from '../support/prerequisites.js';

describe.runIf(hasKafka)('the Kafka log', () => {
  itKeepsTheLogContract(async () => {
    const { settings, prefix } = await deployment({ partitions: 2 });
    const { events, close } = await connectKafka(settings, prefix, { notice: () => {}, patienceMs: 60_000 });
    return { writer: events.writer, reader: events.reader({}), close };
  });
});
