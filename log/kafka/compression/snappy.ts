import { type Compressor, loadPackage, MAX_UNPACKED_BYTES } from './compressor.js';

interface SnappyJs {
  compress(bytes: Buffer): Buffer;
  uncompress(bytes: Buffer, maxLength: number): Buffer;
}

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

/** Java's clients and brokers write a header and then blocks, each after its length. Other clients write one bare block. */
function* blocksOf(bytes: Buffer): Generator<Buffer> {
  if (!bytes.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) {
    yield bytes;
    return;
  }
  for (let at = XERIAL_HEADER_BYTES; at < bytes.length; ) {
    const end = at + 4 + bytes.readUInt32BE(at);
    yield bytes.subarray(at + 4, end);
    at = end;
  }
}

export const snappy: Compressor = {
  pack: async (bytes) => loadPackage<SnappyJs>('snappyjs').compress(bytes),
  async unpack(bytes) {
    const { uncompress } = loadPackage<SnappyJs>('snappyjs');
    let room = MAX_UNPACKED_BYTES;
    const parts = Array.from(blocksOf(bytes), (block) => {
      const part = uncompress(block, room);
      room -= part.length;
      return part;
    });
    return Buffer.concat(parts);
  },
};
