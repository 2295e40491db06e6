import { isUtf8 } from 'node:buffer';
import { withRoom } from '../../core/typed-arrays.js';
import { decodeText, tidied } from '../decode-text.js';

const FIRST_CAPACITY = 256;
const MINUS = 45;
const ZERO = 48;
const MAX_EXACT_DIGITS = 15;

/** One record, as ranges of bytes. The scanner reuses it, so that a plain line costs no allocation. */
export class Cells {
  bytes: Buffer = Buffer.alloc(0);
  starts = new Int32Array(FIRST_CAPACITY);
  ends = new Int32Array(FIRST_CAPACITY);
  count = 0;
  /** The line on which the record starts, from 1. */
  line = 0;
  /** Whether the last cell's quote was never closed. */
  hasOpenQuote = false;

  /** Whether it had to grow, in which case the cells beyond its old size are not set. */
  makeRoom(count: number): boolean {
    if (count <= this.starts.length) return false;
    this.starts = withRoom(this.starts, count);
    this.ends = withRoom(this.ends, count);
    return true;
  }

  text(column: number): string {
    return tidied(decodeText(this.bytes, this.starts[column], this.ends[column]));
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, column) => this.text(column));
  }

  isUtf8(firstColumn: number, lastColumn = firstColumn): boolean {
    return isUtf8(this.bytes.subarray(this.starts[firstColumn], this.ends[lastColumn]));
  }

  /** Whether no cell from that column on holds anything. */
  areEmptyFrom(firstColumn: number): boolean {
    for (let column = firstColumn; column < this.count; column++) {
      if (this.ends[column] > this.starts[column] && this.text(column) !== '') return false;
    }
    return true;
  }

  /** The cell's value if it is bare digits with an optional minus sign, else NaN. */
  plainInteger(column: number): number {
    const { bytes } = this;
    const end = this.ends[column];
    let at = this.starts[column];
    const isNegative = bytes[at] === MINUS;
    if (isNegative) at++;
    if (at >= end || end - at > MAX_EXACT_DIGITS) return Number.NaN;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return Number.NaN;
      value = value * 10 + digit;
    }
    return isNegative ? 0 - value : value;
  }

  /** Takes its cells from a record that csv-parse has read. */
  assign(texts: readonly string[]): void {
    this.bytes = Buffer.from(texts.join(''));
    this.count = texts.length;
    this.makeRoom(this.count);
    let offset = 0;
    texts.forEach((text, column) => {
      this.starts[column] = offset;
      offset += Buffer.byteLength(text);
      this.ends[column] = offset;
    });
  }
}
