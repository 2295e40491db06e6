import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import {
  type AsyncBuffer,
  type Compressors,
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
import { verifyChecksums } from './parquet-checksums.js';
import { offsetsIn, zonesOf } from './parquet-zones.js';
import { unpackingLimit } from './unpacking-limit.js';
import { csvCell, timeText, writeCsv } from './write-csv.js';

/** Each column's different values are formatted once, up to this many. */
const MAX_MEMOIZED = 100_000;

/** Days and times stay numbers of milliseconds, which cost less than a `Date` for every cell. */
const PARSERS: Partial<ParquetParsers> = {
  dateFromDays: (days) => days * MS_PER_DAY,
  timestampFromMilliseconds: (count) => Number(count),
  timestampFromMicroseconds: (count) => Number(count / 1000n),
  timestampFromNanoseconds: (count) => Number(count / 1_000_000n),
  jsonFromBytes: (bytes) => Buffer.from(bytes).toString(),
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
    await verifyChecksums(file, metadata);

    const scan = await parquetScan({ file, metadata, parsers: PARSERS, compressors: countingCodecs(countUnpacked) });
    const zones = zonesOf(metadata);
    const formatters = columns.map((column) => memoized(formatterOf(column, zones.get(column.name))));
    await writeCsv(target, countUnpacked, async (write) => {
      write(columns.map(({ name }) => csvCell(name)).join());
      for (const range of scan.ranges) {
        const count = range.rowEnd - range.rowStart;
        const cells = await Promise.all(columns.map(({ name }) => scan.readColumn({ column: name, ...range })));
        if (cells.some(({ length }) => length !== count)) throw new Error('a column lacks rows');
        for (let row = 0; row < count; row++) {
          let line = formatters[0](cells[0][row]);
          for (let column = 1; column < cells.length; column++) line += `,${formatters[column](cells[column][row])}`;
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

/** Unlike the library's, this verifies gzip's checksum. */
const checkedGunzip = (page: Uint8Array, bytes: number): Uint8Array =>
  new Uint8Array(gunzipSync(page, { maxOutputLength: bytes + 1 }));

/** The usual codecs, each of which first counts the size that a page claims. */
function countingCodecs(countUnpacked: (bytes: number) => void): Compressors {
  const codecs = Object.entries({ ...compressors, GZIP: checkedGunzip }).map(([name, unpack]) => [
    name,
    (page: Uint8Array, bytes: number) => {
      countUnpacked(bytes);
      return unpack(page, bytes);
    },
  ]);
  return Object.fromEntries(codecs);
}

type Formatter = (value: unknown) => string;

function memoized(format: Formatter): Formatter {
  const texts = new Map<unknown, string>();
  return (value) => {
    if (value === null) return '';
    // The library gives this for an index beyond a column's dictionary.
    if (value === undefined) throw new Error('a cell refers to no value');
    const known = texts.get(value);
    return known ?? (texts.size < MAX_MEMOIZED ? entryOf(texts, value, () => format(value)) : format(value));
  };
}

function formatterOf({ type, converted_type, logical_type }: SchemaElement, zone: string | undefined): Formatter {
  if (type === 'FLOAT') return (value) => csvCell(typeof value === 'number' ? shortestFloat(value) : value);
  const isTime = type === 'INT96' || /^(DATE|TIMESTAMP)/.test(converted_type ?? logical_type?.type ?? '');
  if (!isTime) return csvCell;
  const offsetAt = offsetsIn(zone);
  return (value) => {
    if (typeof value !== 'number') return csvCell(value);
    // Databases store "infinity" as a time that is out of any calendar's range.
    return timeText(value, Number.isNaN(new Date(value).getTime()) ? '' : offsetAt(value));
  };
}

/** 2.1 in single precision is 2.0999999046325684 in double. */
function shortestFloat(value: number): number {
  const shorter = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return shorter.find((one) => Math.fround(one) === value) ?? value;
}
