import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { codeOf } from '../../../core/failure.js';
import { type Compressor, MAX_UNPACKED_BYTES, tooLarge } from './compressor.js';

/** Each chunk is a trip to the thread pool, and the default of 16 KiB makes dozens for one batch. */
const chunkSize = 256 * 1024;

export const gzip: Compressor = {
  pack: (bytes) => promisify(zlib.gzip)(bytes, { chunkSize }),
  unpack: (bytes) =>
    promisify(zlib.gunzip)(bytes, { chunkSize, maxOutputLength: MAX_UNPACKED_BYTES }).catch((error: unknown) => {
      throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : error;
    }),
};
