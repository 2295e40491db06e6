import { describe, expect, it } from 'vitest';
import { column } from '../support/database.js';
import { deployment } from '../support/kafka.js';
import { longReplay } from '../support/kafka-cases.js';
import { hasKafka } from '../support/prerequisites.js';

const { input, expectIn } = longReplay();

const MISHAPS = {
  async 'kill -9 of a processor'({ processors }) {
    await processors[0].stop('SIGKILL');
  },
  async 'kill -9 of the sink'({ kafka, sink }) {
    await sink.stop('SIGKILL');
    kafka.sink();
  },
  async 'kill -9 of the producer, which is then run again in the other form'({ kafka, producer }) {
    await producer.stop('SIGKILL');
    await kafka.produce(input, '--packed');
    return ['abandoned', 'done'];
  },
  async 'a processor joining'({ kafka }) {
    kafka.processor();
    await kafka.members(3);
  },
  async 'a processor frozen past its session, and then resumed'({ kafka, processors }) {
    processors[0].child.kill('SIGSTOP');
    await kafka.members(1);
    processors[0].child.kill('SIGCONT');
    await kafka.members(2);
  },
};

/** The soak has every mishap with both forms of record. */
const PACKED = ['kill -9 of a processor', 'a processor joining'];

describe.runIf(hasKafka).concurrent('in mid-replay', () => {
  it.each(Object.entries(MISHAPS))('nothing is lost or doubled by %s', async (name, mishap) => {
    const kafka = await deployment();
    const [processors, sink] = [[kafka.processor(), kafka.processor()], kafka.sink()];
    await kafka.members(2);
    const producer = kafka.producer(input, '--speed', '25', ...(PACKED.includes(name) ? ['--packed'] : []));
    await kafka.midway();
    expect(column(kafka.db, 'SELECT status FROM edition')).toEqual(['loading']);

    const statuses = (await mishap({ kafka, processors, sink, producer })) ?? ['done'];
    await kafka.finished(1);
    await expectIn(kafka.db);
    expect(column(kafka.db, 'SELECT status FROM edition ORDER BY id')).toEqual(statuses);
    await kafka.stop();
  });
});
