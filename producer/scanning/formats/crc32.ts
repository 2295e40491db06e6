import { gzipSync } from 'node:zlib';

/** Node.js has a function for it only from 20.15 on, but gzip's trailer has always held it. */
export function crc32(bytes: Uint8Array): number {
  const packed = gzipSync(bytes, { level: 0 });
  return packed.readUInt32LE(packed.length - 8);
}
