import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import {
  type AsyncBuffer,
  type Compressors,
  type FileMetaData,
  type ParquetParsers,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type SchemaElement,
} from 'hyparquet/src/index.js';
import { compressors } from 'hyparquet-compressors';
import { MS_PER_DAY } from '../../../core/calendar.js';
import { entryOf } from '../../../core/collections.js';
import type { ConversionOrder, ConvertedTable } from './conversion.js';
import { unpackingLimit } from './unpacking-limit.js';
import { csvCell, timeText, writeCsv } from './write-csv.js';

/** Each column's different values are spelled once, up to this many. */
const TEXTS_REMEMBERED = 100_000;

/** Days and times stay numbers of milliseconds, which cost less than a `Date` for every cell. */
const PARSERS: Partial<ParquetParsers> = {
  dateFromDays: (days) => days * MS_PER_DAY,
  timestampFromMilliseconds: (count) => Number(count),
  timestampFromMicroseconds: (count) => Number(count / 1000n),
  timestampFromNanoseconds: (count) => Number(count / 1_000_000n),
};

/** Writes a Parquet file as CSV, a row group at a time. */
export async function tablesOf({ path, target }: ConversionOrder): Promise<ConvertedTable[]> {
  const handle = await open(path);
  try {
    const file = bufferOf(handle, statSync(path).size);
    const countUnpacked = unpackingLimit(file.byteLength);
    const metadata = await parquetMetadataAsync(file);
    const columns = parquetSchema(metadata).children.map(({ element }) => element);
    const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
    if (rows !== Number(metadata.num_rows)) throw new Error('its counts of rows disagree');
    // A run of equal cells takes next to no room even when it is unpacked, so cells have a limit of their own.
    unpackingLimit(file.byteLength)(rows * columns.length);

    const scan = await parquetScan({ file, metadata, parsers: PARSERS, compressors: counting(countUnpacked) });
    const spellers = columns.map((column) => remembering(spellerOf(column, metadata)));
    await writeCsv(target, countUnpacked, async (write) => {
      write(columns.map(({ name }) => csvCell(name)).join());
      for (const range of scan.ranges) {
        const count = range.rowEnd - range.rowStart;
        const cells = await Promise.all(columns.map(({ name }) => scan.readColumn({ column: name, ...range })));
        if (cells.some(({ length }) => length !== count)) throw new Error('a column lacks rows');
        for (let row = 0; row < count; row++) {
          let line = spellers[0](cells[0][row]);
          for (let column = 1; column < cells.length; column++) line += `,${spellers[column](cells[column][row])}`;
          write(line);
        }
      }
    });
    return [{ path: target }];
  } finally {
    await handle.close();
  }
}

function bufferOf(handle: FileHandle, byteLength: number): AsyncBuffer {
  return {
    byteLength,
    async slice(start, end = byteLength) {
      if (!(start >= 0 && start <= end && end <= byteLength)) throw new Error('a part of it lies outside the file');
      const bytes = new Uint8Array(end - start);
      await handle.read(bytes, 0, bytes.length, start);
      return bytes.buffer;
    },
  };
}

/** The usual codecs, each of which first counts the size that a page claims. */
function counting(countUnpacked: (bytes: number) => void): Compressors {
  const codecs = Object.entries(compressors).map(([name, unpack]) => [
    name,
    (page: Uint8Array, bytes: number) => {
      countUnpacked(bytes);
      return unpack(page, bytes);
    },
  ]);
  return Object.fromEntries(codecs);
}

type Speller = (value: unknown) => string;

function remembering(spell: Speller): Speller {
  const texts = new Map<unknown, string>();
  return (value) => {
    if (value === null) return '';
    // The library gives this for an index beyond a column's dictionary.
    if (value === undefined) throw new Error('a cell refers to no value');
    const known = texts.get(value);
    return known ?? (texts.size < TEXTS_REMEMBERED ? entryOf(texts, value, () => spell(value)) : spell(value));
  };
}

function spellerOf({ type, converted_type, logical_type }: SchemaElement, metadata: FileMetaData): Speller {
  if (type === 'FLOAT') return (value) => csvCell(typeof value === 'number' ? shortestFloat(value) : value);
  const isTime = type === 'INT96' || /^(DATE|TIMESTAMP)/.test(converted_type ?? logical_type?.type ?? '');
  if (!isTime) return csvCell;
  const isInstant = logical_type?.type === 'TIMESTAMP' && logical_type.isAdjustedToUTC;
  const zone = isInstant ? writersZone(metadata) : undefined;
  return (value) => {
    if (typeof value !== 'number') return csvCell(value);
    const [, offset = '', sign, hours = 0, minutes = 0] =
      /GMT(([+-])(\d\d):(\d\d))/.exec(zone?.format(value) ?? '') ?? [];
    return timeText(value + (sign === '-' ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes)), offset);
  };
}

/** 2.1 in single precision is 2.0999999046325684 in double. */
function shortestFloat(value: number): number {
  const shorter = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return shorter.find((one) => Math.fround(one) === value) ?? value;
}

/** R and pandas store midnight in Berlin as the evening before in UTC, and name the zone in the Arrow schema alone. */
function writersZone({ key_value_metadata = [] }: FileMetaData): Intl.DateTimeFormat | undefined {
  const schema = Buffer.from(key_value_metadata.find(({ key }) => key === 'ARROW:schema')?.value ?? '', 'base64');
  const names = schema.toString('latin1').match(/[A-Z][A-Za-z]+(\/[A-Z][\w+-]+)+(?=\0)/g) ?? [];
  const zones = [...new Set(names)].flatMap((timeZone) => {
    try {
      return new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    } catch {
      return [];
    }
  });
  return zones.length === 1 ? zones[0] : undefined;
}
