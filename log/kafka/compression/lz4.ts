import { type Compressor, loadPackage, MAX_UNPACKED_BYTES, tooLarge } from './compressor.js';

interface Lz4Js {
  /** Returns the packed length, or 0 if it found nothing to save. */
  compressBlock(bytes: Buffer, target: Buffer, start: number, length: number, table: Uint32Array): number;
  decompressBound(frame: Buffer): number;
  /** Returns where in `target` the block ends. */
  decompressBlock(frame: Buffer, target: Uint8Array, start: number, length: number, targetStart: number): number;
}

const HAS_CONTENT_SIZE = 0x08;
const HAS_BLOCK_CHECKSUMS = 0x10;
const IS_STORED = 0x8000_0000;

/** The magic number; independent blocks, of at most 64 KiB; and the checksum of those two bytes. */
const FRAME_HEADER = Buffer.from('04224d18604082', 'hex');
const FRAME_END = Buffer.alloc(4);
/** Short of the limit, since decoders reject a match close to the end of a full block, and lz4js can put one there. */
const BLOCK_BYTES = 65_000;

/**
 * lz4js does the blocks, but not the frames: it writes linked blocks, which Kafka rejects, and looks for a block's
 * checksum before the block, where the format has it after.
 */
export const lz4: Compressor = {
  async pack(bytes) {
    const { compressBlock } = loadPackage<Lz4Js>('lz4js');
    const table = new Uint32Array(2 ** 16);
    const parts: Buffer[] = [FRAME_HEADER];
    for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
      const block = bytes.subarray(start, start + BLOCK_BYTES);
      const packed = Buffer.allocUnsafe(block.length);
      const length = compressBlock(block, packed, 0, block.length, table.fill(0));
      const isPacked = length > 0 && length < block.length;
      const word = Buffer.alloc(4);
      word.writeUInt32LE(isPacked ? length : IS_STORED + block.length);
      parts.push(word, isPacked ? packed.subarray(0, length) : block);
    }
    return Buffer.concat([...parts, FRAME_END]);
  },
  async unpack(frame) {
    const { decompressBound, decompressBlock } = loadPackage<Lz4Js>('lz4js');
    const target = new Uint8Array(Math.min(decompressBound(frame), MAX_UNPACKED_BYTES));
    const flags = frame[4];
    let at = flags & HAS_CONTENT_SIZE ? 15 : 7;
    let size = 0;
    for (let word = frame.readUInt32LE(at); word !== 0; word = frame.readUInt32LE(at)) {
      const [start, length] = [at + 4, word & ~IS_STORED];
      at = start + length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
      if (at > frame.length) throw new Error('their lz4 frame is cut short');
      if (word & IS_STORED) frame.copy(target, size, start, start + length);
      size = word & IS_STORED ? size + length : decompressBlock(frame, target, start, length, size);
      if (size > target.length) throw tooLarge();
    }
    return target.subarray(0, size);
  },
};
