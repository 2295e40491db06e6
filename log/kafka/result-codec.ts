import { dateOf } from '../../core/calendar.js';
import type { EditionHeader } from '../../core/edition.js';
import type { DailyAverages, Place, ResultBody, ResultRow, TableWindow } from '../../core/result.js';
import { faultOfUserTable, type UserTable } from '../../core/user-table.js';
import {
  dayField,
  type Fields,
  field,
  isCount,
  isFlag,
  isNumber,
  isObject,
  isText,
  listOf,
  orAbsent,
  orNull,
} from './fields.js';
import { decodeMarker, encodeMarker, headerFields } from './marker-codec.js';
import { type Codec, type Payload, payload, payloadsToFit } from './record.js';

const isPlace = (value: unknown): value is Place =>
  isObject(value) &&
  isText(value.name) &&
  orNull(isText)(value.continent) &&
  orAbsent(isNumber)(value.population) &&
  orAbsent(listOf(listOf(isNumber)))(value.populations) &&
  orAbsent(isFlag)(value.isTotal);
const isUserTable = (value: unknown): value is UserTable =>
  isObject(value) && isText(value.origin) && isText(value.digest) && faultOfUserTable(value) === undefined;
const isRow = (value: unknown): value is ResultRow =>
  isObject(value) && Object.values(value).every((cell) => cell === null || isText(cell) || isNumber(cell));
const isTableName = (value: unknown): value is string => isText(value) && /^\w+$/.test(value);
const isRole = (value: unknown): value is TableWindow['role'] => value === 'final' || value === 'intermediate';

function encodeDaily({ day, places, values, averages, increases }: DailyAverages): Payload[] {
  // JSON writes NaN as null.
  return payloadsToFit(places.length, (start, end) =>
    payload('daily', {
      date: dateOf(day),
      places: Array.from(places.subarray(start, end)),
      values: Array.from(values.subarray(start, end)),
      averages: Array.from(averages.subarray(start, end)),
      increases: Array.from(increases.subarray(start, end)),
    }),
  );
}

function encode(body: ResultBody): Payload[] {
  switch (body.kind) {
    case 'begin':
      return [payload('begin', { ...headerFields(body.header), ...body.recipe })];
    case 'places':
      return payloadsToFit(body.places.length, (start, end) =>
        payload('places', { places: body.places.slice(start, end) }),
      );
    case 'daily':
      return encodeDaily(body);
    case 'window': {
      const { table, period, closed, role, rows } = body;
      return payloadsToFit(rows.length, (start, end) =>
        payload('window', { table, period, closed, role, rows: rows.slice(start, end) }),
      );
    }
    default:
      return encodeMarker(body);
  }
}

function decodeDaily(fields: Fields, knownPlaces: number): DailyAverages {
  const places = field(fields, 'places', listOf(isCount));
  if (places.some((place) => place >= knownPlaces)) throw new Error('it has a place that was never named');
  const column = (name: string): Float64Array => {
    const numbers = field(fields, name, listOf(orNull(isNumber)));
    if (numbers.length !== places.length) throw new Error(`its "${name}" and "places" differ in length`);
    return new Float64Array(numbers.map((number) => number ?? Number.NaN));
  };
  return {
    kind: 'daily',
    day: dayField(fields, 'date'),
    places: new Int32Array(places),
    values: column('values'),
    averages: column('averages'),
    increases: column('increases'),
  };
}

function decoder(header: EditionHeader): (kind: string | undefined, fields: Fields) => ResultBody[] {
  let knownPlaces = 0;
  return (kind, fields) => {
    switch (kind) {
      case 'begin': {
        const recipe = {
          analysesVersion: field(fields, 'analysesVersion', isCount),
          tables: field(fields, 'tables', orAbsent(listOf(isText))) ?? [],
          userTables: field(fields, 'userTables', orAbsent(listOf(isUserTable))) ?? [],
        };
        return [{ kind, header, recipe }];
      }
      case 'places': {
        const places = field(fields, 'places', listOf(isPlace));
        knownPlaces += places.length;
        return [{ kind, places }];
      }
      case 'daily':
        return [decodeDaily(fields, knownPlaces)];
      case 'window':
        return [
          {
            kind,
            table: field(fields, 'table', isTableName),
            period: field(fields, 'period', isText),
            closed: field(fields, 'closed', isFlag),
            role: field(fields, 'role', isRole),
            rows: field(fields, 'rows', listOf(isRow)),
          },
        ];
      default:
        return [decodeMarker(kind, fields)];
    }
  };
}

/** A window's rows in one record, or in several if they are many. One sink reads them, so one partition holds them. */
export const resultCodec: Codec<ResultBody> = {
  encoder: () => encode,
  decoder,
  isPartitioned: false,
  datesEditions: false,
};
