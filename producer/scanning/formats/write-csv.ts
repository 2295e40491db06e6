import { closeSync, openSync, writeFileSync } from 'node:fs';
import { MAX_DETAIL_LENGTH } from '../../limits.js';
import { TEXT_BYTES_PER_STORED_BYTE } from './unpacking-limit.js';

const CHUNK_LENGTH = 2 ** 16;

/** Writes lines of CSV to a file, and tells `countUnpacked` of their size. */
export async function writeCsv(
  path: string,
  countUnpacked: (bytes: number) => void,
  writeLines: (write: (line: string) => void) => void | Promise<void>,
): Promise<void> {
  const fd = openSync(path, 'w');
  let chunk = '';
  const flush = (): void => {
    countUnpacked(chunk.length / TEXT_BYTES_PER_STORED_BYTE);
    writeFileSync(fd, chunk);
    chunk = '';
  };
  try {
    await writeLines((line) => {
      chunk += `${line}\n`;
      if (chunk.length >= CHUNK_LENGTH) flush();
    });
    flush();
  } finally {
    closeSync(fd);
  }
}

/** A typed value as a cell that can be read in one way only. It stays on one line, so that lines number the rows. */
export function csvCell(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') {
    // In 1.234 the dot could separate thousands, and in 1.2340 it cannot.
    return Number.isInteger(value) ? String(value) : String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0');
  }
  if (value instanceof Date) return timeText(value.getTime());
  const whole =
    typeof value === 'object'
      ? JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? Number(part) : part))
      : String(value);
  // No name is this long, and a column that nobody asked for, such as a map's outlines, must not make a line too long.
  const text = whole.slice(0, MAX_DETAIL_LENGTH);
  return /[",\r\n]/.test(text) ? `"${text.replace(/[\r\n]+/g, ' ').replaceAll('"', '""')}"` : text;
}

/** The date and time at an offset from UTC such as `+01:00`, whatever the machine's zone. Midnight gives a bare date. */
export function timeText(ms: number, offset = ''): string {
  const [hours, minutes = 0] = offset.slice(1).split(':').map(Number);
  const local = ms + (offset.startsWith('-') ? -60_000 : 60_000) * (hours * 60 + minutes);
  // A spreadsheet counts in fractions of a day, which can fall just short of the second that was meant.
  const time = new Date(Math.floor((local + 1) / 1000) * 1000);
  if (Number.isNaN(time.getTime())) return 'no date';
  const [date, clock] = time.toISOString().slice(0, -5).split('T');
  return clock === '00:00:00' ? date : `${date}T${clock}${offset}`;
}
