import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eventually, start } from '../support/cli.js';
import { column, digest, freshDigest } from '../support/database.js';
import { ecdc, newDb, write } from '../support/files.js';
import { deployment, movableClock } from '../support/kafka.js';
import { hasKafka } from '../support/prerequisites.js';

const [first, second] = [1, 2].map((seed) => write('ecdc.csv', ecdc(seed)));

describe.runIf(hasKafka).concurrent('on Kafka', () => {
  it('partitions that are added under running roles carry the next edition', async () => {
    const kafka = await deployment({ partitions: 2 });
    const input = write('ecdc.csv', ecdc(1));
    const roles = [kafka.processor(), kafka.sink(), kafka.producer(input, '--every', '1h')];
    await kafka.finished(1);
    await kafka.admin((admin) => admin.createPartitions({ topicPartitions: [{ topic: kafka.events, count: 5 }] }));
    write('ecdc.csv', ecdc(2), dirname(input));
    await kafka.finished(2);
    expect(await kafka.endOf(kafka.events, 4)).toBeGreaterThan(0);
    expect(await digest(kafka.db)).toEqual(await freshDigest(second));
    for (const { stderr } of roles) expect(stderr).not.toMatch(/note/);
    await kafka.stop();
  });

  it('a compacted topic gets a warning, and no "sent"', async () => {
    const kafka = await deployment();
    await kafka.createTopic(kafka.events, {}, { 'cleanup.policy': 'compact' });
    expect(await kafka.producer(first).exited).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^note: .*events is compacted.*cleanup.policy.*\nerror: .*refused.*\n$/),
    });
  });

  it('old events that are processed again do not replace a newer edition, and two sinks agree on its time', async () => {
    const kafka = await deployment({ partitions: 2 });
    const [processor] = [kafka.processor(), kafka.sink()];
    await kafka.produce(first);
    await kafka.finished(1);
    await kafka.expire(kafka.results);
    await kafka.produce(second);
    await kafka.finished(2);

    const lateDb = newDb();
    const late = kafka.role(['sink', '--db', lateDb]);
    await late.says(/edition 1 loaded/);
    await processor.stop();
    await kafka.admin((admin) => admin.deleteGroups([`${kafka.prefix}.processors`]));
    kafka.processor();
    await late.says(/edition 1 loaded[\s\S]*ecdc: (refused|edition 2)/);

    expect(await digest(lateDb)).toEqual(await freshDigest(second));
    const times = (db) => column(db, "SELECT published_at FROM edition WHERE status = 'done' ORDER BY id");
    expect(times(lateDb)).toEqual(times(kafka.db).slice(1));
    const [begin] = await kafka.records(kafka.events);
    expect(Math.abs(Date.parse(times(kafka.db)[0]) - JSON.parse(begin.value).sentAt)).toBeLessThan(1000);
    await kafka.stop();
  });

  it('a new sink says that results have expired, and a running producer sends its source again after a day', async () => {
    const kafka = await deployment({ partitions: 2 });
    const early = kafka.role(['sink', '--db', newDb()]);
    kafka.processor();
    const producer = start(['produce', first, '--every', '1h', ...kafka.flags], movableClock(86_400_000));
    await early.says(/edition 1 loaded/);
    await kafka.expire(kafka.results);
    await kafka.sink().says(/oldest records of \S+results have expired.*produce --every/);

    expect(producer.stderr.match(/ecdc: sent/g)).toHaveLength(1);
    producer.child.kill('SIGUSR2');
    await kafka.finished(1);
    expect(await digest(kafka.db)).toEqual(await freshDigest(first));
    await early.says(/unchanged/);
    await Promise.all([producer.stop(), kafka.stop()]);
  });

  it('a processor and a sink say what a stalled edition is waiting for', async () => {
    const [recorder, kafka] = [await deployment({ partitions: 2 }), await deployment({ partitions: 2 })];
    await recorder.produce(first);
    const records = await recorder.records(recorder.events);
    const cut = records.findIndex(({ partition, value }) => partition === 1 && value.includes('2020-03-02'));
    await kafka.send(
      kafka.events,
      records
        .filter(({ partition }, index) => partition === 0 || index < cut)
        .map(({ key, value, headers, partition }) => ({ key, value, headers, partition })),
    );
    const roles = [['process'], ['sink', '--db', kafka.db]].map((args) => kafka.role(args, movableClock(60_000)));
    await kafka.midway();
    await eventually(async () => expect(await kafka.lagOf(roles[1])).toBe(0));

    const expectStall = (role, log) =>
      eventually(() => {
        role.child.kill('SIGUSR2');
        expect(role.stderr).toContain(
          `ecdc: an edition has stalled for a minute, waiting for the ${log} of partition 1 after 2020-03-01`,
        );
      });
    for (const { stderr } of roles) expect(stderr).not.toMatch(/stalled/);
    await Promise.all([expectStall(roles[0], 'events'), expectStall(roles[1], 'results')]);
    await kafka.stop();
  });

  it("Kafka's tools see the sink's lag under one group, which has no say in where it resumes", async () => {
    const kafka = await deployment({ partitions: 2 });
    const [, sink] = [kafka.processor(), kafka.sink()];
    await kafka.produce(first);
    await kafka.finished(1);
    await eventually(async () => expect(await kafka.lagOf(sink)).toBe(0));
    await sink.stop();
    await kafka.produce(second);
    await eventually(async () => expect(await kafka.lagOf(sink)).toBeGreaterThan(100));

    const groupId = /as the group (\S+)/.exec(sink.stderr)[1];
    await kafka.admin((admin) => admin.resetOffsets({ groupId, topic: kafka.results, earliest: false }));
    kafka.sink();
    await kafka.finished(2);
    await eventually(async () => expect(await kafka.lagOf(sink)).toBe(0));
    await kafka.stop();
  });
});
