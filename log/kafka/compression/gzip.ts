import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { codeOf } from '../../../core/failure.js';
import { type Compressor, MAX_UNPACKED_BYTES, tooLarge } from './compressor.js';

/** On our records, about half the time of the default level, for a tenth more bytes. */
const LEVEL = 3;

export const gzip: Compressor = {
  pack: (bytes) => promisify(zlib.gzip)(bytes, { level: LEVEL }),
  unpack: (bytes) =>
    promisify(zlib.gunzip)(bytes, { maxOutputLength: MAX_UNPACKED_BYTES }).catch((error: unknown) => {
      throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : error;
    }),
};
