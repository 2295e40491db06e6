import { expect, it } from 'vitest';
import { eventually } from './cli.js';

export const header = (overrides = {}) => ({
  source: 'flu',
  origin: 'flu.csv',
  sha256: 'a',
  fingerprint: 'b',
  publishedAt: null,
  rows: 3,
  places: 2,
  firstDay: 18_300,
  lastDay: 18_301,
  measures: ['value', 'other'],
  hasContinents: true,
  mayShrink: false,
  synthetic: false,
  partitions: 2,
  ...overrides,
});

function edition(token, partition, days, places = 2) {
  const dictionary = Array.from({ length: places }, (_, index) => ({
    place: `Curaçao "${index}"\n`,
    continent: 'America',
  }));
  const measures = [
    Float64Array.from(dictionary, (_, index) => index / 3 - 1),
    new Float64Array(places).fill(Number.NaN),
  ];
  const batch = { dictionary, keys: Int32Array.from(dictionary.keys()), measures };
  const issue = { kind: 'blank', file: 'flu.csv', line: 2, place: null, date: null, detail: 'cases is empty' };
  const bodies = [
    { kind: 'begin', header: header({ sentAt: 1_600_000_000_000 }) },
    { kind: 'issues', issues: [issue] },
    ...Array.from({ length: days }, (_, index) => 18_300 + index).flatMap((day) => [
      { kind: 'rows', day, batch },
      { kind: 'watermark', day },
    ]),
    { kind: 'end' },
  ];
  return bodies.map((body) => ({ ...body, edition: token, partition }));
}

/** What every log must do. `open` gives a writer and a reader of a new events log with two partitions. */
export function itKeepsTheLogContract(open) {
  async function carry(messages) {
    const { writer, reader, close } = await open();
    const stop = new AbortController();
    const received = [];
    let handling = 0;
    const reading = reader.read(async ({ position: _, ...message }) => {
      expect(++handling).toBe(1);
      await new Promise(setImmediate);
      received.push(message);
      handling--;
    }, stop.signal);
    for (const message of messages) await writer.append(message);
    await writer.flush();
    await eventually(() => expect(received).toHaveLength(messages.length));
    stop.abort();
    await reading;
    await close();
    return received;
  }

  it('delivers each partition in order and unchanged, one message at a time', async () => {
    const partitions = [edition('a', 0, 20), edition('a', 1, 20)];
    const received = await carry(partitions[0].flatMap((message, index) => [message, partitions[1][index]]));
    for (const [partition, sent] of partitions.entries()) {
      expect(received.filter((message) => message.partition === partition)).toEqual(sent);
    }
  });

  it('carries a day of several megabytes', async () => {
    const sent = edition('a', 0, 1, 20_000);
    expect(await carry(sent)).toEqual(sent);
  });

  it('carries an aborted edition, and the one after it', async () => {
    const abort = { kind: 'abort', reason: 'stopped', edition: 'a', partition: 1 };
    const sent = [...edition('a', 1, 2).slice(0, -1), abort, ...edition('b', 1, 2)];
    expect(await carry(sent)).toEqual(sent);
  });

  it('puts a place on the same partition every time, and uses them all', async () => {
    const { writer, close } = await open();
    const places = Array.from({ length: 30 }, (_, index) => `place ${index}`);
    const [first, second] = [await writer.partitioning(), await writer.partitioning()];
    expect(places.map(second.partitionOf)).toEqual(places.map(first.partitionOf));
    expect(new Set(places.map(first.partitionOf))).toEqual(new Set([0, 1]));
    await close();
  });

  it("rejects with the handler's error, and hands over nothing more", async () => {
    const { writer, reader, close } = await open();
    for (const message of edition('a', 0, 1)) await writer.append(message);
    await writer.flush();
    let calls = 0;
    const failing = async () => {
      calls++;
      throw new Error('the disk is full');
    };
    await expect(reader.read(failing, new AbortController().signal)).rejects.toThrow('the disk is full');
    expect(calls).toBe(1);
    await close();
  });
}
