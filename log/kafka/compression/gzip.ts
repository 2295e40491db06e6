import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { codeOf } from '../../../core/failure.js';
import { type Compressor, MAX_UNPACKED_BYTES, tooLarge } from './compressor.js';

/** The fastest. On packed records it costs under 3% more bytes than level 3. */
const LEVEL = 1;

/** Each chunk of output is a trip to the thread pool and back, so there is room for most of it in one. */
const roomFor = (bytes: number): number => Math.max(zlib.constants.Z_DEFAULT_CHUNK, Math.ceil(bytes));

export const gzip: Compressor = {
  pack: (bytes) => promisify(zlib.gzip)(bytes, { level: LEVEL, chunkSize: roomFor(bytes.length / 2) }),
  unpack: (bytes) =>
    promisify(zlib.gunzip)(bytes, { maxOutputLength: MAX_UNPACKED_BYTES, chunkSize: roomFor(4 * bytes.length) }).catch(
      (error: unknown) => {
        throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : error;
      },
    ),
};
