import { messageOf } from '../../../core/failure.js';
import { type Compressor, loadPackage, MAX_UNPACKED_BYTES, tooLarge } from './compressor.js';

interface ZstdWasm {
  init(): Promise<void>;
  compress(bytes: Buffer): Uint8Array;
  decompress(bytes: Buffer, options: { defaultHeapSize: number }): Uint8Array;
}

/** libzstd's `dstSize_tooSmall`. */
const NEEDS_MORE_ROOM = /code -70$/;

let loading: Promise<ZstdWasm> | undefined;

function load(): Promise<ZstdWasm> {
  const wasm = loadPackage<ZstdWasm>('@bokuweb/zstd-wasm');
  loading ??= wasm.init().then(() => wasm);
  return loading;
}

export const zstd: Compressor = {
  pack: async (bytes) => (await load()).compress(bytes),
  async unpack(bytes) {
    const { decompress } = await load();
    // Java's frames do not say how much they hold.
    for (let room = 2 ** 20; room <= MAX_UNPACKED_BYTES; room *= 4) {
      try {
        const unpacked = decompress(bytes, { defaultHeapSize: room });
        if (unpacked.length <= MAX_UNPACKED_BYTES) return unpacked;
        break;
      } catch (error) {
        if (!NEEDS_MORE_ROOM.test(messageOf(error))) throw new Error('their zstd frame is damaged');
      }
    }
    throw tooLarge();
  },
};
