import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { decodeText } from '../decode-text.js';
import { LINE_TOO_LONG, MAX_LINE_BYTES, MAX_LINES_IN_A_RECORD } from '../limits.js';
import { Refusal } from '../refusal.js';
import { Cells } from './cells.js';
import { parseRecord } from './csv-record.js';

const LF = 10;
const CR = 13;
const CTRL_Z = 26;
const QUOTE = 34;
const UTF8_BOM = Buffer.from([0xef, 0xbb, 0xbf]);
/** A whole record, and its line end, are always in the buffer. */
const LOOKAHEAD_BYTES = MAX_LINE_BYTES + 4;
const BUFFER_BYTES = 6 * MAX_LINE_BYTES;

export interface TextPosition {
  readonly offset: number;
  readonly line: number;
}

export interface ScanTarget {
  readonly path: string;
  readonly location: string;
  readonly delimiter: string;
  readonly from?: TextPosition;
  /** Whether a line, given as its cells, starts a data row. Such a line ends a quote left open above it. */
  readonly startsRow?: (cells: readonly string[]) => boolean;
}

/** Knows the cells of some plain lines already. */
export interface LineSplitter {
  /** For the line at that file offset, which is at `start` in the scanner's buffer: where it ends, or -1 if unknown. */
  split(offset: number, start: number, cells: Cells): number;
  close(): void;
}

/**
 * Reads a file record by record.
 * A line whose cells are bare or simply quoted is split by a byte scan. Any other goes to csv-parse.
 */
export class RecordScanner {
  readonly cells = new Cells();
  readonly fileBytes: number;
  /** Where the current record lies in the buffer. */
  recordStart = 0;
  recordEnd = 0;
  private readonly fd: number;
  private readonly buffer: Buffer;
  private readonly delimiter: number;
  /** The file offset of the buffer's first byte. */
  private base: number;
  private filled = 0;
  private at = 0;
  private isLastFill = false;
  private line: number;

  constructor(
    private readonly target: ScanTarget,
    private readonly ahead?: LineSplitter,
  ) {
    this.fd = openSync(target.path, 'r');
    this.fileBytes = fstatSync(this.fd).size;
    this.buffer = Buffer.allocUnsafe(Math.min(BUFFER_BYTES, this.fileBytes + 1) + 1);
    this.delimiter = target.delimiter.charCodeAt(0);
    this.base = target.from?.offset ?? 0;
    this.line = target.from?.line ?? 1;
    this.fill();
    if (this.base === 0 && this.buffer.subarray(0, 3).equals(UTF8_BOM)) this.at = UTF8_BOM.length;
  }

  /** Where the next record starts. */
  get position(): TextPosition {
    return { offset: this.base + this.at, line: this.line };
  }

  get recordOffset(): number {
    return this.base + this.recordStart;
  }

  /** Loads the next line into `cells` if it is plain, and gives it no cells if not; false at the end of the file. */
  skimLine(): boolean {
    if (!this.startRecord()) return false;
    this.recordEnd = this.splitPlainLine();
    if (this.recordEnd < 0) {
      this.cells.count = 0;
      this.recordEnd = this.lineEnd(this.at);
    }
    this.refuseIfTooLong(this.recordEnd);
    this.at = this.afterLineEnd(this.recordEnd);
    return true;
  }

  /** Loads the next record into `cells`; false at the end of the file. */
  next(): boolean {
    if (!this.startRecord()) return false;
    this.cells.line = this.line;
    this.cells.hasOpenQuote = false;
    this.recordEnd = this.ahead ? this.ahead.split(this.recordOffset, this.at, this.cells) : -1;
    if (this.recordEnd < 0) this.recordEnd = this.splitPlainLine();
    if (this.recordEnd < 0) this.recordEnd = this.parseQuotedRecord();
    this.refuseIfTooLong(this.recordEnd);
    this.at = this.afterLineEnd(this.recordEnd);
    this.line++;
    return true;
  }

  /** The current record as it stands in the file. */
  recordText(): string {
    return decodeText(this.buffer, this.recordStart, this.recordEnd);
  }

  close(): void {
    closeSync(this.fd);
    this.ahead?.close();
  }

  private startRecord(): boolean {
    if (this.filled - this.at < LOOKAHEAD_BYTES && !this.isLastFill) this.fill();
    this.recordStart = this.at;
    if (this.cells.bytes !== this.buffer) this.cells.bytes = this.buffer;
    return this.at < this.filled;
  }

  private fill(): void {
    const { buffer } = this;
    buffer.copyWithin(0, this.at, this.filled);
    this.base += this.at;
    this.filled -= this.at;
    this.at = 0;
    const capacity = buffer.length - 1;
    while (this.filled < capacity && !this.isLastFill) {
      const read = readSync(this.fd, buffer, this.filled, capacity - this.filled, this.base + this.filled);
      this.filled += read;
      this.isLastFill = read === 0;
    }
    if (this.isLastFill && buffer[this.filled - 1] === CTRL_Z) this.filled--;
    // A line end past the data lets every scan stop without checking its position.
    buffer[this.filled] = LF;
  }

  /** Returns where the line ends, or -1 if it needs csv-parse. */
  private splitPlainLine(): number {
    const { buffer, delimiter, cells } = this;
    const { starts, ends } = cells;
    let at = this.at;
    let count = 0;
    for (;;) {
      let byte = buffer[at];
      if (byte === QUOTE) {
        starts[count] = ++at;
        for (byte = buffer[at]; byte !== QUOTE; byte = buffer[++at]) if (byte === LF || byte === CR) return -1;
        ends[count++] = at;
        byte = buffer[++at];
      } else {
        starts[count] = at;
        while (byte !== delimiter && (byte > QUOTE || (byte !== LF && byte !== CR && byte !== QUOTE)))
          byte = buffer[++at];
        ends[count++] = at;
      }
      if (byte !== delimiter) {
        // Writing past the end of a typed array does nothing, which spares the scan a check for each cell.
        if (cells.makeRoom(count)) return this.splitPlainLine();
        cells.count = count;
        return byte === LF || byte === CR ? at : -1;
      }
      at++;
    }
  }

  /** Returns where the record ends. */
  private parseQuotedRecord(): number {
    const { delimiter, startsRow } = this.target;
    const textOf = (start: number, end: number): string => decodeText(this.buffer, start, end);
    const firstEnd = this.lineEnd(this.at);
    this.refuseIfTooLong(firstEnd);
    const firstLine = textOf(this.at, firstEnd);

    let texts = parseRecord(firstLine, delimiter);
    let end = firstEnd;
    let lines = 1;
    while (!texts && lines++ < MAX_LINES_IN_A_RECORD) {
      const start = this.afterLineEnd(end);
      if (start >= this.filled) break;
      end = this.lineEnd(start);
      if (end - this.at > MAX_LINE_BYTES) break;
      const line = textOf(start, end);
      if (startsRow?.(this.cellsOfLoneLine(line))) break;
      if (line.includes('"')) texts = parseRecord(textOf(this.at, end), delimiter);
    }
    if (texts) {
      this.cells.assign(texts);
      this.line += lines - 1;
      return end;
    }
    this.cells.assign(this.cellsOfLoneLine(firstLine));
    this.cells.hasOpenQuote = true;
    return firstEnd;
  }

  private cellsOfLoneLine(line: string): readonly string[] {
    const { delimiter } = this.target;
    return parseRecord(line, delimiter) ?? parseRecord(`${line}"`, delimiter) ?? line.split(delimiter);
  }

  private lineEnd(start: number): number {
    let at = start;
    while (this.buffer[at] !== LF && this.buffer[at] !== CR) at++;
    return at;
  }

  private afterLineEnd(end: number): number {
    return end + (this.buffer[end] === CR && this.buffer[end + 1] === LF ? 2 : 1);
  }

  private refuseIfTooLong(end: number): void {
    if (end - this.at > MAX_LINE_BYTES) throw new Refusal(`${this.target.location}, line ${this.line}`, LINE_TOO_LONG);
  }
}
