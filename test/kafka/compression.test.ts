import { describe, expect, it } from 'vitest';
import { run, succeed } from '../support/cli.js';
import { digest, freshDigest } from '../support/database.js';
import { ecdc, write } from '../support/files.js';
import { deployment } from '../support/kafka.js';
import { hasKafka } from '../support/prerequisites.js';

// Large enough that the broker packs a batch in several blocks.
const file = write('ecdc.csv', ecdc(1, '2020-05-20', 40));
let wanted = null;

async function expectToLoad(kafka, ...flags) {
  const roles = [kafka.processor(...flags), kafka.sink()];
  await kafka.produce(file, ...flags);
  await kafka.finished(1);
  wanted ??= freshDigest(file);
  expect(await digest(kafka.db)).toEqual(await wanted);
  await kafka.stop();
  return roles;
}

describe.runIf(hasKafka).concurrent('on Kafka', () => {
  it.each([
    ['lz4', 'snappy'],
    ['snappy', 'zstd'],
    ['zstd', 'lz4'],
    ['gzip', 'none'],
  ])(
    'topics that impose %s are read, and the broker reads the %s that is written to them',
    async (imposed, written) => {
      const kafka = await deployment({ partitions: 1 });
      for (const topic of [kafka.events, kafka.results])
        await kafka.createTopic(topic, {}, { 'compression.type': imposed });
      await expectToLoad(kafka, '--compression', written);
    },
  );

  it("another client's batches are passed: one in lz4, and one too large to unpack", async () => {
    const kafka = await deployment({ partitions: 1 });
    await kafka.send(kafka.events, [{ value: 'hello' }], 'lz4');
    await kafka.send(kafka.events, [{ value: 'first' }, { value: Buffer.alloc(65 * 2 ** 20) }], 'gzip');
    const [{ stderr }] = await expectToLoad(kafka);
    expect(stderr).toMatch(/offset 0 cannot be decoded: it is not JSON/);
    expect(stderr).toMatch(/offsets 1 to 2 of \S+ partition 0 cannot be decoded, and are passed: .*over 64 MiB/);
    expect(stderr).not.toMatch(/retention/);
  });

  it('a send that the topic finds too large is halved', async () => {
    const kafka = await deployment({ partitions: 2 });
    for (const topic of [kafka.events, kafka.results])
      await kafka.createTopic(topic, { numPartitions: 2 }, { 'max.message.bytes': '20000' });
    await expectToLoad(kafka, '--compression', 'none');
  });

  it('packed days and their results, each larger than the topics take at once, get through', async () => {
    const [kafka, wide] = [await deployment({ partitions: 1 }), write('ecdc.csv', ecdc(1, '2020-02-13', 8000))];
    for (const topic of [kafka.events, kafka.results])
      await kafka.createTopic(topic, {}, { 'max.message.bytes': '20000' });
    await succeed(['replay', wide, '--db', kafka.db, ...kafka.flags, '--packed', '--compression', 'none']);
    expect(await digest(kafka.db)).toEqual(await freshDigest(wide));
  });

  it.each([
    ['200', []],
    ['1000', ['--packed', '--compression', 'none']],
  ])('a single record of over %s bytes gets one line with the setting to change', async (limit, flags) => {
    const kafka = await deployment();
    await kafka.createTopic(kafka.events, {}, { 'max.message.bytes': limit });
    expect(await kafka.producer(file, ...flags).exited).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^error: .*events finds a record of [\d,]+ bytes too large.*max.message.bytes\n$/),
    });
  });
});

it('refuses a compression that Kafka does not have', async () => {
  expect(await run(['process', '--brokers', '127.0.0.1:1', '--compression', 'brotli'])).toMatchObject({
    code: 2,
    stderr: 'error: --compression must be one of gzip, lz4, snappy, zstd, none, not "brotli"\n',
  });
});
