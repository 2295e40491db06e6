import { describe, expect, it } from 'vitest';
import { freePort } from '../../scripts/kafka/broker.js';
import { run, start, succeed } from '../support/cli.js';
import { expectToConform, hasRealData, realData, realEntries } from '../support/conformance.js';
import { digest, freshDigest, load, select } from '../support/database.js';
import { daily, ecdc, newDb, OWN, OWN_FLAGS, ownCsv, sampleFolder, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { hasKafka } from '../support/prerequisites.js';

const file = write('ecdc.csv', ecdc());

describe.runIf(hasKafka).concurrent('on Kafka', () => {
  it('replay gives the tables and data issues that it gives in process, packed or not', async () => {
    const [{ settings }, folder] = [await deployment(), sampleFolder()];
    const inProcess = await load(folder);
    for (const form of [[], ['--packed']]) {
      const db = newDb();
      const { stderr } = await succeed(['replay', folder, '--db', db, '--brokers', settings.brokers.join(), ...form]);
      expect(stderr).not.toMatch(/warning|--packed/i);
      expect(await digest(db)).toEqual(await digest(inProcess));
      expect(select(db, 'SELECT * FROM data_issue')).toEqual(select(inProcess, 'SELECT * FROM data_issue'));
    }
  });

  it("follow takes a user's own source, and refuses an edition that shrank", async () => {
    const { db, flags } = await deployment();
    const flu = write('flu.csv', ownCsv(daily('=Curaçao', '2021-01-01', [1.5, 2, -3, 4])));
    const wanted = await freshDigest(flu, OWN);
    const follower = start(['follow', flu, ...OWN_FLAGS, '--db', db, ...flags, '--packed']);
    await follower.says(/edition 1 loaded/);
    write('flu.csv', ownCsv(daily('A', '2021-01-01', [1])), `${flu}/..`);
    await follower.says(/flu: refused .*shrunk/);
    expect((await follower.stop()).code).toBe(0);
    expect(await digest(db)).toEqual(wanted);
  });

  it('the roles can start in any order, and the sink says why it skips or refuses', async () => {
    const kafka = await deployment();
    const shrunk = write('ecdc.csv', ecdc(1, '2020-03-01'));
    const sink = kafka.sink();
    await sink.says(/storing/);
    for (const args of [[file], [file, '--packed'], [shrunk]]) await kafka.produce(...args);
    const processor = kafka.processor();
    await sink.says(/edition 1 loaded.*\n.*unchanged.*\n.*refused .*shrunk/);
    expect(await digest(kafka.db)).toEqual(await freshDigest(file));
    for (const role of [processor, sink]) expect((await role.stop()).code).toBe(0);

    await kafka.produce(shrunk, '--accept-shrink', '--packed');
    kafka.processor();
    await kafka.members(1);
    const restarted = kafka.sink();
    await restarted.says(/edition 2 loaded/);
    expect(restarted.stderr).not.toMatch(/unchanged|refused|note/);
    await kafka.stop();
  });

  it('any client can read the events: a keyed JSON record for each row, and markers on every partition', async () => {
    const kafka = await deployment({ partitions: 2 });
    await kafka.createTopic(kafka.events, { numPartitions: 3 });
    const sentAfter = Date.now();
    await kafka.produce(file);
    const records = await kafka.records(kafka.events);
    const kindOf = (record) => record.headers['epistream-kind']?.toString();
    const rows = records.filter((record) => !kindOf(record));
    expect(rows).toHaveLength(12 * 101);
    expect(JSON.parse(rows.find(({ key }) => key.toString() === 'Alavia').value)).toEqual({
      v: 1,
      edition: expect.any(String),
      source: 'ecdc',
      seq: expect.any(Number),
      date: '2020-02-10',
      place: 'Alavia',
      continent: 'Africa',
      population: 650_000,
      values: { value: expect.any(Number) },
    });
    expect(Number(rows[0].timestamp)).toBeGreaterThanOrEqual(sentAfter);
    const sentAts = records.filter((record) => kindOf(record) === 'begin').map(({ value }) => JSON.parse(value).sentAt);
    expect(sentAts).toEqual(Array(3).fill(sentAts[0]));
    expect(sentAts[0]).toBeGreaterThanOrEqual(sentAfter);
    for (const partition of [0, 1, 2]) {
      const markers = records
        .filter((record) => record.partition === partition)
        .flatMap((record) => kindOf(record) ?? []);
      expect(markers).toEqual(['begin', ...Array(101).fill('watermark'), 'end']);
    }
  });

  it('packed events, read as the manual says, are the same rows on the same partitions', async () => {
    const kafka = await deployment({ partitions: 3 });
    await kafka.produce(file);
    await kafka.produce(file, '--packed');
    const [single, unpacked, known] = [[], [], [[], [], []]];
    for (const { partition, headers, value } of await kafka.records(kafka.events)) {
      const [kind, record] = [headers['epistream-kind']?.toString(), JSON.parse(value)];
      expect(record.v).toBe(kind === 'keys' || kind === 'rows' ? 2 : 1);
      if (!kind) single.push([partition, record.date, record.place, record.continent, record.values.value].join());
      if (kind === 'keys') known[partition].push(...record.keys);
      if (kind !== 'rows') continue;
      const keys = record.runs.flatMap(([first, count]) => known[partition].slice(first, first + count));
      for (const [row, { place, continent }] of keys.entries())
        unpacked.push([partition, record.date, place, continent, record.values.value[row]].join());
    }
    expect(unpacked).toHaveLength(12 * 101);
    expect(unpacked.sort()).toEqual(single.sort());
    expect(known.flat()).toContainEqual({ place: 'Alavia', continent: 'Africa', population: 650_000 });
  });

  it.runIf(hasRealData).each([
    [1, 1, ['--packed']],
    [3, 6, []],
    [3, 24, ['--packed']],
  ])('the real cases conform with %i processors on %i partitions, given %j', async (processors, partitions, form) => {
    const kafka = await deployment({ partitions });
    for (let count = 0; count < processors; count++) kafka.processor();
    kafka.sink();
    await kafka.members(processors);
    const summaries = realEntries('editions/vaccine-summary').map((name) => `editions/vaccine-summary/${name}`);
    let editions = 0;
    for (const path of [...summaries, 'ecdc-2020-12-14', 'italy-2021-04-30']) {
      await kafka.produce(realData(path), '--accept-shrink', ...form);
      editions += path.startsWith('italy') ? 6 : 1;
      await kafka.finished(editions);
      expectToConform(kafka.db, path);
    }
    await kafka.stop();
  });
});

it.each(['replay', 'produce', 'process', 'sink'])(
  '%s gives one line for a broker that is not there',
  async (command) => {
    const broker = `127.0.0.1:${await freePort()}`;
    const args = { replay: [file, '--db', newDb()], produce: [file], process: [], sink: ['--db', newDb()] }[command];
    const { code, stderr } = await run([command, ...args, '--brokers', broker]);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(new RegExp(`^error: cannot connect to Kafka at ${broker}: .*\n$`)),
    ]);
  },
);

it.each([
  [['replay', file, '--db', newDb()], /--packed goes with --brokers/],
  [['process', '--brokers', '127.0.0.1:1'], /unknown option '--packed'/],
])('--packed is a wrong call where it would do nothing', async (args, message) => {
  expect(await run([...args, '--packed'])).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
