import type { EditionHeader } from '../../../core/edition.js';
import type { Place, ResultBody, TableWindow } from '../../../core/result.js';
import { faultOfUserTable, type UserTable } from '../../../core/user-table.js';
import { field, isCount, isFlag, isNumber, isObject, isText, listOf, orAbsent, orNull } from '../fields.js';
import { decodeMarker, encodeMarker, headerFields } from '../marker-codec.js';
import { type Codec, type Decoder, type Payload, payload, payloadsToFit } from '../record.js';
import { DailyCodec } from './daily-codec.js';
import { columnsOf, rowsOf } from './window-columns.js';

const isPlace = (value: unknown): value is Place =>
  isObject(value) &&
  isText(value.name) &&
  orNull(isText)(value.continent) &&
  orAbsent(isNumber)(value.population) &&
  orAbsent(listOf(listOf(isNumber)))(value.populations) &&
  orAbsent(isFlag)(value.isTotal);
const isUserTable = (value: unknown): value is UserTable =>
  isObject(value) && isText(value.origin) && isText(value.digest) && faultOfUserTable(value) === undefined;
const isTableName = (value: unknown): value is string => isText(value) && /^\w+$/.test(value);
const isRole = (value: unknown): value is TableWindow['role'] => value === 'final' || value === 'intermediate';

function encoder(): (body: ResultBody) => Payload[] {
  const days = new DailyCodec();
  let knownPlaces = 0;
  return (body) => {
    switch (body.kind) {
      case 'begin':
        return [payload('begin', { ...headerFields(body.header), ...body.recipe })];
      case 'places':
        knownPlaces += body.places.length;
        return payloadsToFit(body.places.length, (start, end) =>
          payload('places', { places: body.places.slice(start, end) }),
        );
      case 'daily':
        return days.encode(body, knownPlaces);
      case 'window': {
        const { table, period, closed, role, rows } = body;
        return payloadsToFit(rows.length, (start, end) =>
          payload('window', { table, period, closed, role, columns: columnsOf(rows.slice(start, end)) }),
        );
      }
      default:
        return encodeMarker(body);
    }
  };
}

function decoder(header: EditionHeader): Decoder<ResultBody> {
  const days = new DailyCodec();
  let knownPlaces = 0;
  return (kind, fields, bytes) => {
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
        return days.decode(fields, bytes, knownPlaces);
      case 'window':
        return [
          {
            kind,
            table: field(fields, 'table', isTableName),
            period: field(fields, 'period', isText),
            closed: field(fields, 'closed', isFlag),
            role: field(fields, 'role', isRole),
            rows: rowsOf(field(fields, 'columns', isObject)),
          },
        ];
      default:
        return [decodeMarker(kind, fields)];
    }
  };
}

/** A window's rows in one record, or in several if they are many. One sink reads them, so one partition holds them. */
export const resultCodec: Codec<ResultBody> = {
  encoder,
  decoder,
  isPartitioned: false,
  datesEditions: false,
};
