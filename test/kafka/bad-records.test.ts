import { describe, expect, it } from 'vitest';
import { eventually } from '../support/cli.js';
import { column, digest, freshDigest } from '../support/database.js';
import { ecdc, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { hasKafka } from '../support/prerequisites.js';

const [first, second] = [1, 2].map((seed) => write('ecdc.csv', ecdc(seed)));

/** The records of a real edition, to be tampered with and sent again. */
async function recordedEdition() {
  const recorder = await deployment({ partitions: 1 });
  await recorder.produce(first);
  return (await recorder.records(recorder.events)).map(({ key, value, headers }) => ({ key, value, headers }));
}

async function expectRecoveryBy(kafka, editions) {
  await kafka.produce(second);
  await kafka.finished(editions);
  expect(await digest(kafka.db)).toEqual(await freshDigest(second));
  await kafka.stop();
}

describe.runIf(hasKafka).concurrent('on Kafka', () => {
  it("a stranger's records are reported with their offsets, repeats are dropped, and the edition is whole", async () => {
    const [kafka, records] = [await deployment({ partitions: 1 }), await recordedEdition()];
    const junk = [{ value: 'not JSON' }, { value: null }, { value: '{"v":2}' }];
    await kafka.send(kafka.events, [...records.slice(0, 500), ...junk, ...records.slice(300), ...records]);
    await kafka.send(kafka.results, junk);
    const [processor, sink] = [kafka.processor(), kafka.sink()];
    await kafka.finished(1);
    expect(processor.stderr).toMatch(/partition 0, offset 500 cannot be decoded[\s\S]*offset 501[\s\S]*offset 502/);
    expect(sink.stderr).toMatch(/results partition 0, offset 0 cannot be decoded/);
    expect(await digest(kafka.db)).toEqual(await freshDigest(first));
    await kafka.stop();
  });

  it.each([
    ['is cut short', (value) => value.slice(0, 40)],
    ['has a value that is no number', (value) => value.replace(/"value":\d+/, '"value":"many"')],
    ['has the wrong date', (value) => value.replace('"date":"2020', '"date":"2021')],
  ])('an edition with a row that %s is abandoned, and the next one loads', async (_, spoil) => {
    const [kafka, records] = [await deployment({ partitions: 1 }), await recordedEdition()];
    await kafka.send(kafka.events, records.with(500, { ...records[500], value: spoil(records[500].value.toString()) }));
    const [processor, sink] = [kafka.processor(), kafka.sink()];
    await processor.says(/partition 0, offset 500 cannot be decoded/);
    await sink.says(/ecdc: edition abandoned.*offset 50[01]/);
    expect(column(kafka.db, 'SELECT count(*) FROM moving_average')).toEqual([0]);
    await expectRecoveryBy(kafka, 1);
  });

  it('results that do not fit the schema cost their edition, and the next one loads', async () => {
    const [recorder, kafka] = [await deployment({ partitions: 1 }), await deployment({ partitions: 1 })];
    for (const role of ['processor', 'sink']) recorder[role]();
    await recorder.produce(first);
    await recorder.finished(1);
    await recorder.stop();
    const spoilt = (await recorder.records(recorder.results)).map(({ value, headers }) => ({
      headers,
      value: Buffer.from(
        value.toString('latin1').replace('"monthly_trend","period"', '"no_such_table","period"'),
        'latin1',
      ),
    }));
    await kafka.send(kafka.results, spoilt);
    kafka.processor();
    await kafka.sink().says(/abandoned.*no_such_table/);
    await expectRecoveryBy(kafka, 1);
  });

  it.each(['events', 'results'])(
    'offsets of the %s topic lost to retention are reported, and the next edition loads',
    async (log) => {
      const kafka = await deployment({ partitions: 2 });
      const [processor, sink] = [kafka.processor(), kafka.sink()];
      await kafka.produce(first);
      await kafka.finished(1);
      const topic = kafka[log];
      const before = await kafka.endOf(topic);

      await (log === 'events' ? processor : sink).stop();
      await kafka.produce(write('ecdc.csv', ecdc(3)));
      await eventually(async () => expect(await kafka.endOf(topic)).toBeGreaterThan(before + 50));
      await kafka.expire(topic, before + 50);
      await (log === 'events' ? kafka.processor() : kafka.sink()).says(
        /offsets \d+ to \d+ of \S+ partition 0 were lost to retention/,
      );
      await expectRecoveryBy(kafka, 2);
    },
  );

  it.each(['running', 'stopped'])(
    'topics recreated while the roles are %s are read from their start',
    async (state) => {
      const kafka = await deployment({ partitions: 2 });
      let roles = [kafka.processor(), kafka.sink()];
      await kafka.produce(first);
      await kafka.finished(1);
      if (state === 'stopped') for (const role of roles) await role.stop();
      await kafka.admin((admin) => admin.deleteTopics({ topics: [kafka.events, kafka.results] }));
      if (state === 'stopped') roles = [kafka.processor(), kafka.sink()];
      await expectRecoveryBy(kafka, 2);
      expect(roles[1].stderr).toMatch(/results was recreated/);
    },
  );
});
