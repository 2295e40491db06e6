import { type Day, dateOrNull } from '../../core/calendar.js';
import type { EditionHeader } from '../../core/edition.js';
import type { EventBody, RowBatch, RowKey } from '../../core/event.js';
import {
  type Fields,
  field,
  isFlag,
  isNumber,
  isObject,
  isText,
  orAbsent,
  orNull,
  populationsField,
} from './fields.js';
import { decodeMarker, encodeMarker, headerFields } from './marker-codec.js';
import { type Codec, type Payload, payload } from './record.js';

const KEY_PARTS = ['continent', 'age', 'supplier', 'centre'] as const;
const isNumberOrNull = orNull(isNumber);

function encoder(header: EditionHeader): (body: EventBody) => Payload[] {
  const names = header.measures.map((name, index) => `${index === 0 ? '' : ','}${JSON.stringify(name)}:`);
  const encodedKeys = new Map<number, { readonly key: Buffer; readonly fields: string }>();

  const encodeRows = (day: Day | null, { dictionary, keys, measures }: RowBatch): Payload[] => {
    const date = `"date":${JSON.stringify(dateOrNull(day))},`;
    return Array.from(keys, (index, row) => {
      let encoded = encodedKeys.get(index);
      let facts = '';
      if (!encoded) {
        const { population, populations, isTotal, ...key } = dictionary[index];
        encoded = { key: Buffer.from(key.place), fields: JSON.stringify(key).slice(1, -1) };
        encodedKeys.set(index, encoded);
        // Only a place's first record has these.
        const byDate = populations?.map(([day, people]) => [dateOrNull(day), people]);
        facts = JSON.stringify({ population, populations: byDate, isTotal: isTotal || undefined }).slice(1, -1);
        facts &&= `,${facts}`;
      }
      let values = '';
      for (let measure = 0; measure < names.length; measure++) {
        values += names[measure] + (Number.isNaN(measures[measure][row]) ? 'null' : measures[measure][row]);
      }
      return { kind: undefined, key: encoded.key, fields: `${date}${encoded.fields}${facts},"values":{${values}}` };
    });
  };

  return (body) => {
    if (body.kind === 'begin') return [payload('begin', headerFields(header))];
    if (body.kind === 'rows') return encodeRows(body.day, body.batch);
    return body.kind === 'revoked' ? [] : encodeMarker(body);
  };
}

/** Gathers single rows back into a day's batch, which is complete at the next watermark or the end. */
class RowGatherer {
  private readonly dictionary: RowKey[] = [];
  private readonly indexes = new Map<string, number>();
  private keys: number[] = [];
  private measures: number[][];
  private date: unknown;

  constructor(private readonly names: readonly string[]) {
    this.measures = names.map(() => []);
  }

  add(fields: Fields): void {
    if (this.keys.length > 0 && fields.date !== this.date)
      throw new Error('its date is not that of the rows before it');
    this.date = fields.date;
    const values = field(fields, 'values', isObject);
    for (let measure = 0; measure < this.names.length; measure++) {
      this.measures[measure].push(field(values, this.names[measure], isNumberOrNull) ?? Number.NaN);
    }
    this.keys.push(this.indexOf(fields));
  }

  take(day: Day | null): EventBody[] {
    if (this.keys.length === 0) return [];
    if (this.date !== dateOrNull(day)) throw new Error('the rows before it are of another date');
    const measures = this.measures.map((numbers) => new Float64Array(numbers));
    const batch = { dictionary: this.dictionary, keys: new Int32Array(this.keys), measures };
    this.keys = [];
    this.measures = this.names.map(() => []);
    return [{ kind: 'rows', day, batch }];
  }

  private indexOf(fields: Fields): number {
    const place = field(fields, 'place', isText);
    const isLabelled = fields.age !== undefined || fields.centre !== undefined;
    const id = isLabelled ? `${place}\0${fields.age}\0${fields.supplier}\0${fields.centre}` : place;
    let index = this.indexes.get(id);
    if (index === undefined) {
      const parts = KEY_PARTS.filter((part) => part in fields).map((part) => [part, field(fields, part, isText)]);
      const population = field(fields, 'population', orAbsent(isNumber));
      const isTotal = field(fields, 'isTotal', orAbsent(isFlag));
      index =
        this.dictionary.push({
          place,
          ...Object.fromEntries(parts),
          population,
          populations: populationsField(fields),
          isTotal,
        }) - 1;
      this.indexes.set(id, index);
    }
    return index;
  }
}

function decoder(header: EditionHeader): (kind: string | undefined, fields: Fields) => EventBody[] {
  const rows = new RowGatherer(header.measures);
  return (kind, fields) => {
    if (kind === undefined) {
      rows.add(fields);
      return [];
    }
    if (kind === 'begin') return [{ kind, header }];
    const marker = decodeMarker(kind, fields);
    if (marker.kind === 'watermark') return [...rows.take(marker.day), marker];
    return marker.kind === 'end' ? [...rows.take(null), marker] : [marker];
  };
}

/** One record for each row of input, keyed by place. */
export const eventCodec: Codec<EventBody> = { encoder, decoder, isPartitioned: true, datesEditions: true };
