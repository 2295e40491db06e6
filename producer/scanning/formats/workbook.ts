import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { Failure } from '../../../core/failure.js';
import { ARCHIVE } from '../../fetching/sample.js';
import type { ConversionOrder, ConvertedTable } from './conversion.js';
import { unpackingLimit } from './unpacking-limit.js';
import { csvCell, writeCsv } from './write-csv.js';

/** What starts each entry of a ZIP archive's directory, and how far behind it the entry's checksum is. */
const DIRECTORY_ENTRY = 'PK\x01\x02';
const CHECKSUM_OFFSET = 16;

/** Writes each sheet of an .xlsx workbook as CSV. */
export async function tablesOf({ path, target }: ConversionOrder): Promise<ConvertedTable[]> {
  const archive = readFileSync(path);
  const countUnpacked = unpackingLimit(archive.length);
  // The library would unpack any amount and check none of it, so it gets the parts once they have been checked here.
  const parts = checkedParts(archive, countUnpacked);
  if (!parts['xl/workbook.xml']) throw new Failure(ARCHIVE);
  for (const name of Object.keys(parts).filter((one) => one.includes('sheets/'))) {
    const xml = Buffer.from(parts[name]).toString('latin1');
    countUnpacked(cellsSpanned(xml));
    // It would also read a date that is stored as text in the machine's time zone.
    parts[name] = Buffer.from(xml.replace(/(<(?:\w+:)?c [^>]*\bt=)"d"/g, '$1"str"'), 'latin1');
  }
  const sheets = await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);

  const tables: ConvertedTable[] = [];
  for (const [index, { sheet, data }] of sheets.entries()) {
    tables.push({ path: `${target}-${index}`, sheet });
    await writeCsv(tables[index].path, countUnpacked, (write) => {
      for (const row of data) write(row.map(csvCell).join());
    });
  }
  return tables;
}

function checkedParts(archive: Buffer, countUnpacked: (bytes: number) => void): Record<string, Uint8Array> {
  const parts = unzipSync(archive, {
    filter({ name, originalSize }) {
      const isNeeded = /\.xml(\.rels)?$/.test(name);
      if (isNeeded) countUnpacked(originalSize);
      return isNeeded;
    },
  });
  const checksums = new Set<number>();
  for (let at = archive.indexOf(DIRECTORY_ENTRY); at >= 0; at = archive.indexOf(DIRECTORY_ENTRY, at + 1)) {
    checksums.add(archive.readUInt32LE(at + CHECKSUM_OFFSET));
  }
  const faulty = Object.keys(parts).find((name) => !checksums.has(crc32(parts[name])));
  if (faulty) throw new Error(`${faulty} fails its checksum`);
  return parts;
}

/** Node.js has a function for it only from 20.15 on, but gzip's trailer has always held it. */
function crc32(bytes: Uint8Array): number {
  const packed = gzipSync(bytes, { level: 0 });
  return packed.readUInt32LE(packed.length - 8);
}

/** The rectangle up to the furthest cells that hold something, all of which the library fills in. */
function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of xml.matchAll(/<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}
