import { dateOrNull } from '../../../core/calendar.js';
import type { RowBatch, RowKey } from '../../../core/event.js';
import { concatenated } from '../../../core/typed-arrays.js';
import { COUNT, type Fields, field, listOf, pairOf, shapeReader } from '../fields.js';
import { PACKED_VERSION, type Payload, payload, payloadsToFit } from '../record.js';
import { indexesOf, type Run, runsOf } from '../runs.js';
import type { RowForm, RowGatherer } from './row-form.js';
import { decodeKey, factFields, identityOf, labelFields } from './row-keys.js';

const readKeys = shapeReader<{ keys: Fields[] }>({ keys: listOf({ type: 'object' }) });
const readRows = shapeReader<{ runs: Run[]; values: Fields }>({
  runs: listOf(pairOf(COUNT, COUNT)),
  values: { type: 'object' },
});

const packed = (kind: 'keys' | 'rows', fields: Fields): Payload => ({
  version: PACKED_VERSION,
  ...payload(kind, fields),
});

/** Several times as fast as `Array.from`. JSON writes NaN as null. */
function listFrom(numbers: Float64Array, start: number, end: number): number[] {
  const list: number[] = [];
  for (let row = start; row < end; row++) list.push(numbers[row]);
  return list;
}

function columnFrom(values: Fields, name: string): Float64Array {
  const list = field(values, name, Array.isArray);
  const column = new Float64Array(list.length);
  for (let row = 0; row < list.length; row++) {
    const cell: unknown = list[row];
    if (cell !== null && !Number.isFinite(cell)) throw new Error(`its "${name}" has a value that is no number`);
    column[row] = (cell as number | null) ?? Number.NaN;
  }
  return column;
}

const encoder: RowForm['encoder'] = (names) => {
  let named = 0;
  return (day, { dictionary, keys, measures }) => {
    const unnamed = dictionary.slice(named).map((key) => Object.assign(labelFields(key), factFields(key)));
    named = dictionary.length;
    const naming = (start: number, end: number): Payload => packed('keys', { keys: unnamed.slice(start, end) });
    const rows = (start: number, end: number): Payload =>
      packed('rows', {
        date: dateOrNull(day),
        runs: runsOf(keys.subarray(start, end)),
        values: Object.fromEntries(names.map((name, index) => [name, listFrom(measures[index], start, end)])),
      });
    return [...(unnamed.length > 0 ? payloadsToFit(unnamed.length, naming) : []), ...payloadsToFit(keys.length, rows)];
  };
};

class PackedRowGatherer implements RowGatherer {
  private readonly dictionary: RowKey[] = [];
  private readonly identities = new Set<string>();
  private parts: Array<Omit<RowBatch, 'dictionary'>> = [];

  constructor(private readonly names: readonly string[]) {}

  add(kind: string | undefined, fields: Fields): void {
    if (kind === 'keys') for (const key of readKeys(fields).keys) this.addKey(key);
    else this.addRows(fields);
  }

  take(): RowBatch {
    const { dictionary, names, parts } = this;
    this.parts = [];
    const keys = concatenated(parts.map((part) => part.keys));
    const measures = names.map((_, index) => concatenated(parts.map((part) => part.measures[index])));
    return { dictionary, keys, measures };
  }

  private addKey(fields: Fields): void {
    this.identities.add(identityOf(fields));
    if (this.dictionary.push(decodeKey(fields)) > this.identities.size) throw new Error('it names a key again');
  }

  private addRows(fields: Fields): void {
    const { runs, values } = readRows(fields);
    const rows = runs.reduce((sum, [, count]) => sum + count, 0);
    const measures = this.names.map((name) => columnFrom(values, name));
    const uneven = measures.findIndex(({ length }) => length !== rows);
    if (uneven >= 0) throw new Error(`its "${this.names[uneven]}" and "runs" differ in length`);
    this.parts.push({ keys: indexesOf(runs, this.dictionary.length), measures });
  }
}

/** `keys` records that number a partition's keys, and then `rows` records with many rows of one day, by column. */
export const packedRows: RowForm = { encoder, gatherer: (names) => new PackedRowGatherer(names) };
