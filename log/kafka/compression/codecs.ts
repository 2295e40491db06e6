import kafkajs, { type CompressionTypes } from 'kafkajs';
import type { Compression } from '../settings.js';
import type { Compressor } from './compressor.js';
import { gzip } from './gzip.js';
import { lz4 } from './lz4.js';
import { snappy } from './snappy.js';
import { zstd } from './zstd.js';

const { None, GZIP, Snappy, LZ4, ZSTD } = kafkajs.CompressionTypes;

export const CODECS: Readonly<Record<Compression, { type: CompressionTypes; compressor?: Compressor }>> = {
  gzip: { type: GZIP, compressor: gzip },
  lz4: { type: LZ4, compressor: lz4 },
  snappy: { type: Snappy, compressor: snappy },
  zstd: { type: ZSTD, compressor: zstd },
  none: { type: None },
};

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** A topic can impose any of Kafka's compressions, whatever its writers chose, and kafkajs has only gzip. */
export function registerCodecs(): void {
  for (const { type, compressor } of Object.values(CODECS)) {
    if (!compressor) continue;
    const codec = {
      compress: ({ buffer }: { buffer: Buffer }) => compressor.pack(buffer).then(asBuffer),
      decompress: (bytes: Buffer) => compressor.unpack(bytes).then(asBuffer),
    };
    Object.assign(kafkajs.CompressionCodecs, { [type]: () => codec });
  }
}
