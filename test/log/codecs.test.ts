import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventCodec } from '../../log/kafka/events/event-codec.js';
import { KIND_HEADER, MAX_PAYLOAD_BYTES, writeValue } from '../../log/kafka/record.js';
import { resultCodec } from '../../log/kafka/results/result-codec.js';
import { StreamTracker } from '../../log/kafka/stream-tracker.js';
import { TrailingValues } from '../../processor/windows/trailing-values.js';
import { header } from '../support/log-contract.js';

const DAY = 18_300;
const HEADER = header({ sentAt: 1 });
const [packed, single] = [true, false].map((isPacked) => eventCodec(isPacked, () => {}));

function payloadsOf(codec, bodies) {
  const recipe = { analysesVersion: 1, tables: [], userTables: [] };
  return [{ kind: 'begin', header: HEADER, recipe }, ...bodies, { kind: 'end' }].flatMap(codec.encoder(HEADER));
}

const recordsOf = (payloads) =>
  payloads.map((payload, seq) => ({
    offset: String(seq),
    headers: { [KIND_HEADER]: payload.kind },
    value: writeValue('"edition":"a","partition":0,"source":"flu"', seq, payload),
  }));

/** What a reader makes of the records, after their `begin`. */
function read(codec, records) {
  const tracker = new StreamTracker(codec, { topic: 't', kafkaPartition: 0, notice() {}, wants: () => true });
  const [, ...messages] = records.flatMap((record) => tracker.accept(record));
  return messages.map(({ edition: _edition, partition: _partition, ...body }) => body);
}

const carried = (codec, bodies) => read(codec, recordsOf(payloadsOf(codec, bodies)));

function dayOfRows(dictionary, keys, day = DAY, numberOf = (key) => key) {
  const measures = [Float64Array.from(keys, numberOf), Float64Array.from(keys, () => Number.NaN)];
  const rows = { kind: 'rows', day, batch: { dictionary, keys: Int32Array.from(keys), measures } };
  return day === null ? [rows] : [rows, { kind: 'watermark', day }];
}

const placesNamed = (count) => Array.from({ length: count }, (_, index) => ({ place: `Ålesund ${index}` }));
const everyKey = (dictionary) => [...dictionary.keys()];

describe('packed rows', () => {
  it('come back as they were, in any order of keys and with repeats', () => {
    const dictionary = [
      { place: 'A\0"\n', continent: 'North', population: 9, populations: [[DAY, 9]], isTotal: true },
      { place: 'B', age: '80+', supplier: 'X' },
      { place: 'B', age: '80+', supplier: 'Y' },
      { place: 'B', centre: '😷' },
    ];
    const number = fc.double({ noDefaultInfinity: true }).map((value) => value + 0);
    const day = fc.array(fc.tuple(fc.nat(3), number), { minLength: 1 });
    fc.assert(
      fc.property(fc.array(day), fc.boolean(), (days, isDated) => {
        const bodies = days.slice(0, isDated ? undefined : 1).flatMap((rows, index) =>
          dayOfRows(
            dictionary,
            rows.map(([key]) => key),
            isDated ? DAY + index : null,
            (_, row) => rows[row][1],
          ),
        );
        expect(carried(packed, bodies)).toEqual([...bodies, { kind: 'end' }]);
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it('name the keys that a dictionary gains', () => {
    const dictionary = placesNamed(3);
    const bodies = [...dayOfRows(dictionary.slice(0, 1), [0]), ...dayOfRows(dictionary, [2, 0], DAY + 1)];
    expect(carried(packed, bodies)[2]).toEqual(bodies[2]);
  });

  it('of a large day are cut into records that fit, and a repeated send is dropped', () => {
    const dictionary = placesNamed(5000);
    const bodies = dayOfRows(dictionary, everyKey(dictionary), DAY, (key) => (key < 3000 ? 0 : key / 7));
    const payloads = payloadsOf(packed, bodies);
    expect(payloads.filter(({ kind }) => kind === 'rows').length).toBeGreaterThan(2);
    for (const { fields } of payloads) expect(Buffer.byteLength(fields)).toBeLessThanOrEqual(MAX_PAYLOAD_BYTES);
    const records = recordsOf(payloads);
    expect(read(packed, [...records.slice(0, -3), ...records.slice(1)])).toEqual([...bodies, { kind: 'end' }]);
    expect(read(packed, records.toSpliced(-4, 1))).toEqual([{ kind: 'abort', reason: expect.stringMatching(/lost/) }]);
  });

  it.each([
    ['"value":[0,1]', '"value":[0]', /"value" and "runs" differ in length/],
    ['"value":[0,1]', '"value":[0,"1"]', /"value" has a value that is no number/],
    ['"value":[0,1]', '"value":[0,1e999]', /"value" has a value that is no number/],
    ['"other"', '"another"', /"other" is missing/],
    ['[[0,2]]', '[[1,2]]', /never named/],
    ['[[0,2]]', '[[0,9000000000]]', /differ in length/],
    ['[[0,2]]', '[[0.5,2]]', /"runs" is missing or of the wrong type/],
    ['Ålesund 1', 'Ålesund 0', /names a key again/],
    ['"date":"2020', '"date":"2021', /of another date/],
  ])('with %s spoilt as %s abandon their edition', (sound, spoilt, reason) => {
    const payloads = payloadsOf(packed, dayOfRows(placesNamed(2), [0, 1])).map((payload) =>
      payload.version ? { ...payload, fields: payload.fields.replace(sound, spoilt) } : payload,
    );
    expect(read(packed, recordsOf(payloads))).toEqual([{ kind: 'abort', reason: expect.stringMatching(reason) }]);
  });

  it('cannot share an edition with single rows, whose keys are numbered otherwise', () => {
    const [first, second] = [packed, single].map((codec) => payloadsOf(codec, dayOfRows(placesNamed(2), [0, 1])));
    expect(read(packed, recordsOf([...first.slice(0, -2), ...second.slice(1)]))).toEqual([
      { kind: 'abort', reason: expect.stringMatching(/both packed and single/) },
    ]);
  });

  it('are advised once for each large source that is sent without', () => {
    const notices = [];
    const [without, withFlag] = [false, true].map((isPacked) => eventCodec(isPacked, (text) => notices.push(text)));
    withFlag.encoder(header({ rows: 500_000 }));
    for (const rows of [60_000, 600_000, 700_000]) without.encoder(header({ rows }));
    expect(notices).toEqual([expect.stringMatching(/^flu: .*600,000 rows.*--packed/)]);
  });
});

describe('daily results', () => {
  const named = (count) => ({
    kind: 'places',
    places: placesNamed(count).map(({ place }) => ({ name: place, continent: null })),
  });

  function averaged(days, series = {}) {
    const trailing = new TrailingValues(series);
    return days.map((rows, index) => {
      const [places, values] = [
        Int32Array.from(rows, ([place]) => place),
        Float64Array.from(rows, ([, value]) => value),
      ];
      return { kind: 'daily', ...trailing.advance({ day: DAY + index, places, values }) };
    });
  }

  it('come back to the bit, whether or not they follow from one another', () => {
    const edges = fc.constantFrom(-0, 2 ** 29 - 1, 2 ** 29, -(2 ** 29), -(2 ** 29) - 1, 2 ** 31, 2 ** 53);
    const number = fc.oneof(fc.integer({ min: -50, max: 500 }), fc.integer(), fc.double(), edges);
    const day = (value) => fc.uniqueArray(fc.tuple(fc.nat(4), value), { selector: ([place]) => place });
    const days = fc.oneof(...[number, fc.nat(300)].map((value) => fc.array(day(value), { size: 'medium' })));
    const series = fc.constantFrom({}, { isLevel: true }, { cadence: 'weekly' });
    fc.assert(
      fc.property(days, series, fc.boolean(), (rows, description, isScrambled) => {
        const dailies = averaged(rows, description).map((daily) =>
          isScrambled ? { ...daily, averages: daily.values, increases: daily.averages } : daily,
        );
        const bodies = [named(5), ...dailies];
        expect(carried(resultCodec, bodies)).toEqual([...bodies, { kind: 'end' }]);
      }),
      { seed: 2, numRuns: 60 },
    );
  });

  it('of small counts take three bytes a row, once their first week is over', () => {
    const days = Array.from({ length: 10 }, (_, day) => Array.from({ length: 100 }, (_, at) => [at, (at * day) % 60]));
    const last = payloadsOf(resultCodec, [named(100), ...averaged(days)]).at(-2);
    expect(last.bytes.length).toBeLessThan(310);
  });

  it('of a large day are cut into records that fit, and are refused if cut short', () => {
    const bodies = [named(3000), ...averaged([Array.from({ length: 3000 }, (_, place) => [place, place / 11])])];
    const payloads = payloadsOf(resultCodec, bodies);
    const sizes = payloads.flatMap(({ bytes }) => bytes?.length ?? []);
    expect(sizes.length).toBeGreaterThan(2);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(MAX_PAYLOAD_BYTES);
    expect(read(resultCodec, recordsOf(payloads)).at(-2)).toEqual(bodies[1]);
    const cut = payloads.with(-2, { ...payloads.at(-2), bytes: payloads.at(-2).bytes.subarray(0, -1) });
    expect(read(resultCodec, recordsOf(cut)).at(-1).reason).toMatch(/its bytes are not those of its rows/);
  });
});

it('an abort says whether the same input would fail again', () => {
  const abort = { kind: 'abort', reason: 'an analysis threw', isPermanent: true };
  expect(carried(resultCodec, [abort])).toEqual([abort]);
});

it('a window comes back in parts that fit, or as one if it is empty', () => {
  const rows = placesNamed(2000).map(({ place }, index) => ({ place, slope: index % 2 ? null : index / 3 }));
  const window = { kind: 'window', table: 'trend', period: '2020-02', closed: true, role: 'final', rows };
  const parts = carried(resultCodec, [window]).slice(0, -1);
  expect(parts.length).toBeGreaterThan(2);
  expect({ ...parts[0], rows: parts.flatMap((part) => part.rows) }).toEqual(window);
  expect(carried(resultCodec, [{ ...window, rows: [] }])).toEqual([{ ...window, rows: [] }, { kind: 'end' }]);
});
