import { readFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { Failure } from '../../../core/failure.js';
import { ARCHIVE } from '../../fetching/sample.js';
import type { ConversionOrder, ConvertedTable } from './conversion.js';
import { crc32 } from './crc32.js';
import { mendSheet, mendWorkbook, mergedRanges, type Position, RELATIONS, WORKBOOK } from './sheet-xml.js';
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
  if (!parts[WORKBOOK]) throw new Failure(ARCHIVE);
  // Latin-1 gives each byte back as it was.
  const read = (name: string): string => {
    if (!parts[name]) throw new Error(`${name} is missing`);
    return Buffer.from(parts[name]).toString('latin1');
  };
  const { xml, sheetParts } = mendWorkbook(read(WORKBOOK), read(RELATIONS));
  parts[WORKBOOK] = Buffer.from(xml, 'latin1');
  const merged = sheetParts.map((name) => {
    const sheet = mendSheet(read(name));
    // The library fills in every cell up to the furthest that holds something.
    countUnpacked(sheet.cells);
    parts[name] = Buffer.from(sheet.xml, 'latin1');
    return mergedRanges(sheet.xml);
  });
  const sheets = await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);

  const tables: ConvertedTable[] = [];
  for (const [index, { sheet, data }] of sheets.entries()) {
    fillMergedCells(data, merged[index], countUnpacked);
    tables.push({ path: `${target}-${index}`, sheet });
    await writeCsv(tables[index].path, countUnpacked, (write) => {
      for (const row of data) write(row.map(csvCell).join());
    });
  }
  return tables;
}

/** A name or a date that is merged across rows belongs to each of them. A number would be counted several times. */
function fillMergedCells(
  data: unknown[][],
  ranges: readonly Position[][],
  countUnpacked: (bytes: number) => void,
): void {
  for (const [{ row, column }, last] of ranges) {
    const value = data[row - 1]?.[column - 1];
    if (typeof value !== 'string' && !(value instanceof Date)) continue;
    const below = data.slice(row, last?.row ?? row);
    countUnpacked(below.length);
    for (const cells of below) cells[column - 1] ??= value;
  }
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
