import { dateOf } from '../../../core/calendar.js';
import type { DailyAverages } from '../../../core/result.js';
import { withRoom } from '../../../core/typed-arrays.js';
import { dayField, type Fields, field, isCount } from '../fields.js';
import { MAX_PAYLOAD_BYTES, type Payload, payload } from '../record.js';
import { indexesOf, type Run, runsOf } from '../runs.js';
import { NumberReader, NumberWriter, toSmall } from './number-bytes.js';

const WINDOW_DAYS = 7;

const sumOf = (average: number): number => Math.round(average * WINDOW_DAYS);
const increaseOf = (before: number, sum: number): number => (before > 0 ? (100 * (sum - before)) / before : Number.NaN);

/**
 * Writes or reads the days of one stream, in order. There is a row for every input row, so they travel as bytes:
 * the places as runs, and then each column.
 *
 * An average is mostly a seventh of a whole sum, and is sent as that sum's change since the place's row before. An
 * increase mostly follows from those two sums, and is sent as 0. A number that would not come back exactly is sent raw.
 */
export class DailyCodec {
  /** By place, the sum in its last row. */
  private sums = new Float64Array(0);
  private readonly unfinished: Buffer[] = [];
  // Used again for each day, since large buffers are what keeps the garbage collector busy.
  private readonly writer = new NumberWriter();
  private expected = new Float64Array(0);

  encode(daily: DailyAverages, knownPlaces: number): Payload[] {
    const runs = runsOf(daily.places);
    const { writer } = this;
    writer.start(2 * runs.length + 3 * daily.places.length);
    let end = 0;
    for (const [first, count] of runs) {
      writer.small(first - end);
      writer.small(count);
      end = first + count;
    }
    this.sums = withRoom(this.sums, knownPlaces);
    writeValues(writer, daily.values);
    writeIncreases(writer, daily.increases, this.writeAverages(writer, daily));

    const written = writer.finish();
    const parts: Payload[] = [];
    let start = 0;
    for (; written.length - start > MAX_PAYLOAD_BYTES; start += MAX_PAYLOAD_BYTES)
      parts.push({ ...payload('daily', { hasMore: true }), bytes: written.subarray(start, start + MAX_PAYLOAD_BYTES) });
    const last = payload('daily', { date: dateOf(daily.day), runs: runs.length });
    return [...parts, { ...last, bytes: written.subarray(start) }];
  }

  /** Nothing until a day's last record. */
  decode(fields: Fields, bytes: Buffer, knownPlaces: number): DailyAverages[] {
    this.unfinished.push(bytes);
    if (fields.hasMore === true) return [];
    const parts = this.unfinished.splice(0);
    const whole = parts.length === 1 ? bytes : Buffer.concat(parts);
    const reader = new NumberReader(whole);
    let end = 0;
    const runs = Array.from({ length: Math.min(field(fields, 'runs', isCount), whole.length) }, (): Run => {
      const [first, count] = [end + reader.small(), reader.small()];
      end = first + count;
      return [first, count];
    });
    const places = indexesOf(runs, knownPlaces);
    this.sums = withRoom(this.sums, knownPlaces);
    const values = readValues(reader, places.length);
    const increases = new Float64Array(places.length);
    const averages = this.readAverages(reader, places, increases);
    readIncreases(reader, increases);
    if (!reader.isAtEnd) throw new Error('its bytes are not those of its rows');
    return [{ kind: 'daily', day: dayField(fields, 'date'), places, values, averages, increases }];
  }

  /** Returns the increases that the reader will expect. */
  private writeAverages(writer: NumberWriter, { places, averages }: DailyAverages): Float64Array {
    this.expected = withRoom(this.expected, places.length);
    const { expected } = this;
    for (let row = 0; row < places.length; row++) {
      const before = this.sums[places[row]];
      const sum = sumOf(averages[row]);
      const change = toSmall(sum - before);
      if (Object.is((before + change) / WINDOW_DAYS, averages[row])) writer.small(change);
      else writer.raw(averages[row]);
      expected[row] = increaseOf(before, sum);
      this.sums[places[row]] = sum;
    }
    return expected;
  }

  private readAverages(reader: NumberReader, places: Int32Array, expected: Float64Array): Float64Array {
    const averages = new Float64Array(places.length);
    for (let row = 0; row < places.length; row++) {
      const before = this.sums[places[row]];
      averages[row] = reader.isRawNext ? reader.raw() : (before + reader.small()) / WINDOW_DAYS;
      const sum = sumOf(averages[row]);
      expected[row] = increaseOf(before, sum);
      this.sums[places[row]] = sum;
    }
    return averages;
  }
}

function writeValues(writer: NumberWriter, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) {
    if (Object.is(toSmall(values[row]), values[row])) writer.small(values[row]);
    else writer.raw(values[row]);
  }
}

function readValues(reader: NumberReader, rows: number): Float64Array {
  const values = new Float64Array(rows);
  for (let row = 0; row < rows; row++) values[row] = reader.isRawNext ? reader.raw() : reader.small();
  return values;
}

function writeIncreases(writer: NumberWriter, increases: Float64Array, expected: Float64Array): void {
  for (let row = 0; row < increases.length; row++) {
    if (Object.is(increases[row], expected[row])) writer.small(0);
    else writer.raw(increases[row]);
  }
}

/** Corrects the expected increases in place. */
function readIncreases(reader: NumberReader, increases: Float64Array): void {
  for (let row = 0; row < increases.length; row++) {
    if (reader.isRawNext) increases[row] = reader.raw();
    else reader.small();
  }
}
