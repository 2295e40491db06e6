import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { CODECS } from '../../log/kafka/compression/codecs.js';
import { MAX_UNPACKED_BYTES } from '../../log/kafka/compression/compressor.js';
import { lz4 } from '../../log/kafka/compression/lz4.js';

const COMPRESSORS = Object.entries(CODECS).flatMap(([name, { compressor }]) =>
  compressor ? [[name, compressor]] : [],
);

it.each(COMPRESSORS)('%s unpacks what it packs, and rejects what is cut short or too large', async (_, codec) => {
  for (const bytes of [randomBytes(70_000), Buffer.from('{"place":"Curaçao"}'.repeat(300_000))]) {
    const packed = Buffer.from(await codec.pack(bytes));
    expect(bytes.equals(await codec.unpack(packed))).toBe(true);
    await expect(codec.unpack(packed.subarray(0, packed.length >> 1))).rejects.toThrow();
  }
  const bomb = Buffer.from(await codec.pack(Buffer.alloc(MAX_UNPACKED_BYTES + 1)));
  await expect(codec.unpack(bomb)).rejects.toThrow(/over 64 MiB|too big/);
});

it('reads an lz4 frame with its size and block checksums', async () => {
  const header = '04224d18 78 40 0f00000000000000 00';
  const stored = '02000080 6869 00000000';
  // "a", then 7 bytes from 1 back, then "bcdef".
  const packed = '0a000000 13 61 0100 50 6263646566 00000000';
  const frame = Buffer.from(`${header} ${stored} ${packed} 00000000`.replaceAll(' ', ''), 'hex');
  expect(Buffer.from(await lz4.unpack(frame)).toString()).toBe('hiaaaaaaaabcdef');
});
