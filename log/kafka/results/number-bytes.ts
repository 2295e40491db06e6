// Small whole numbers are zigzag varints, as in Protocol Buffers: 0, -1, 1, -2... are counted off, and written seven bits to
// a byte. Here the count starts at 1, since a 0 byte announces the eight bytes of any other number.

const RAW = 0;
const MAX_NUMBER_BYTES = 9;

/** The number itself if it is small and whole, and otherwise some number that is. */
export const toSmall = (number: number): number => (number << 2) >> 2;

export class NumberWriter {
  private bytes = Buffer.alloc(0);
  private at = 0;

  /** Starts afresh, with room for that many numbers. */
  start(mostNumbers: number): void {
    this.at = 0;
    if (this.bytes.length < mostNumbers * MAX_NUMBER_BYTES)
      this.bytes = Buffer.allocUnsafe(2 * mostNumbers * MAX_NUMBER_BYTES);
  }

  /** A copy of what has been written. */
  finish(): Buffer {
    return Buffer.from(this.bytes.subarray(0, this.at));
  }

  small(number: number): void {
    let code = ((number << 1) ^ (number >> 31)) + 1;
    for (; code > 0x7f; code >>>= 7) this.bytes[this.at++] = code | 0x80;
    this.bytes[this.at++] = code;
  }

  raw(number: number): void {
    this.bytes[this.at] = RAW;
    this.at = this.bytes.writeDoubleLE(number, this.at + 1);
  }
}

export class NumberReader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  /** Whether exactly all the bytes have been read. Reading past them gives nonsense rather than an error. */
  get isAtEnd(): boolean {
    return this.at === this.bytes.length;
  }

  get isRawNext(): boolean {
    return this.bytes[this.at] === RAW;
  }

  small(): number {
    let code = 0;
    for (let shift = 0, byte = 0x80; byte > 0x7f; shift += 7) {
      byte = this.bytes[this.at++];
      code |= (byte & 0x7f) << shift;
    }
    return ((code - 1) >>> 1) ^ -((code - 1) & 1);
  }

  raw(): number {
    this.at += MAX_NUMBER_BYTES;
    return this.bytes.readDoubleLE(this.at - 8);
  }
}
