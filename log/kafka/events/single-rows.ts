import { dateOrNull } from '../../../core/calendar.js';
import type { RowBatch, RowKey } from '../../../core/event.js';
import { type Fields, field, isObject } from '../fields.js';
import type { RowForm, RowGatherer } from './row-form.js';
import { decodeKey, factFields, identityOf, labelFields } from './row-keys.js';

const isNumberOrNull = (value: unknown): value is number | null => value === null || Number.isFinite(value);
const membersOf = (fields: Fields): string => JSON.stringify(fields).slice(1, -1);

const encoder: RowForm['encoder'] = (names) => {
  const labels = names.map((name, index) => `${index === 0 ? '' : ','}${JSON.stringify(name)}:`);
  const encodedKeys = new Map<number, { readonly key: Buffer; readonly fields: string }>();
  return (day, { dictionary, keys, measures }) => {
    const date = `"date":${JSON.stringify(dateOrNull(day))},`;
    return Array.from(keys, (index, row) => {
      let encoded = encodedKeys.get(index);
      let facts = '';
      if (!encoded) {
        const key = dictionary[index];
        encoded = { key: Buffer.from(key.place), fields: membersOf(labelFields(key)) };
        encodedKeys.set(index, encoded);
        facts = membersOf(factFields(key));
        facts &&= `,${facts}`;
      }
      let values = '';
      for (let measure = 0; measure < labels.length; measure++) {
        values += labels[measure] + (Number.isNaN(measures[measure][row]) ? 'null' : measures[measure][row]);
      }
      return { kind: undefined, key: encoded.key, fields: `${date}${encoded.fields}${facts},"values":{${values}}` };
    });
  };
};

class SingleRowGatherer implements RowGatherer {
  private readonly dictionary: RowKey[] = [];
  private readonly indexes = new Map<string, number>();
  private keys: number[] = [];
  private measures: number[][];

  constructor(private readonly names: readonly string[]) {
    this.measures = names.map(() => []);
  }

  add(_kind: string | undefined, fields: Fields): void {
    const values = field(fields, 'values', isObject);
    for (let measure = 0; measure < this.names.length; measure++) {
      this.measures[measure].push(field(values, this.names[measure], isNumberOrNull) ?? Number.NaN);
    }
    this.keys.push(this.indexOf(fields));
  }

  take(): RowBatch {
    const measures = this.measures.map((numbers) => new Float64Array(numbers));
    const batch = { dictionary: this.dictionary, keys: new Int32Array(this.keys), measures };
    this.keys = [];
    this.measures = this.names.map(() => []);
    return batch;
  }

  private indexOf(fields: Fields): number {
    const identity = identityOf(fields);
    let index = this.indexes.get(identity);
    if (index === undefined) {
      index = this.dictionary.push(decodeKey(fields)) - 1;
      this.indexes.set(identity, index);
    }
    return index;
  }
}

/** One record for each row, keyed by place. */
export const singleRows: RowForm = { encoder, gatherer: (names) => new SingleRowGatherer(names) };
