import type { EditionHeader } from '../../../core/edition.js';
import type { Cell, Place, Recipe, ResultBody, TableWindow } from '../../../core/result.js';
import { faultOfUserTable } from '../../../core/user-table.js';
import { COUNT, FLAG, listOf, NUMBER, objectOf, pairOf, shapeReader, TEXT, TEXT_OR_NULL } from '../fields.js';
import { decodeMarker, encodeMarker, headerFields } from '../marker-codec.js';
import { type Codec, type Decoder, type Payload, payload, payloadsToFit } from '../record.js';
import { DailyCodec } from './daily-codec.js';
import { columnsOf, rowsOf } from './window-columns.js';

/** Releases before 0.3 wrote only the version. */
const readRecipe = shapeReader<Pick<Recipe, 'analysesVersion'> & Partial<Recipe>>(
  { analysesVersion: COUNT },
  { tables: listOf(TEXT), userTables: listOf(objectOf({ origin: TEXT, digest: TEXT })) },
);
const PLACE_FACTS = { population: NUMBER, populations: listOf(pairOf(NUMBER, NUMBER)), isTotal: FLAG };
const readPlaces = shapeReader<{ places: Place[] }>({
  places: listOf(objectOf({ name: TEXT, continent: TEXT_OR_NULL }, PLACE_FACTS)),
});
const readWindow = shapeReader<Omit<TableWindow, 'kind' | 'rows'> & { columns: Record<string, Cell[]> }>({
  table: { ...TEXT, pattern: '^\\w+$' },
  period: TEXT,
  closed: FLAG,
  role: { enum: ['final', 'intermediate'] },
  columns: { type: 'object', additionalProperties: listOf({ type: ['string', 'number', 'null'] }) },
});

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
        const { analysesVersion, tables = [], userTables = [] } = readRecipe(fields);
        const fault = userTables.map((table) => faultOfUserTable({ ...table })).find(Boolean);
        if (fault) throw new Error(`in its "userTables", ${fault}`);
        return [{ kind, header, recipe: { analysesVersion, tables, userTables } }];
      }
      case 'places': {
        const { places } = readPlaces(fields);
        knownPlaces += places.length;
        return [{ kind, places }];
      }
      case 'daily':
        return days.decode(fields, bytes, knownPlaces);
      case 'window': {
        const { columns, ...window } = readWindow(fields);
        return [{ kind, ...window, rows: rowsOf(columns) }];
      }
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
  setsSentAt: false,
};
