import { Failure } from '../../../core/failure.js';
import { EXPANDS_TOO_FAR, FREE_EXPANSION_BYTES, MAX_EXPANSION } from '../../limits.js';

/** As text, a date or a name that is stored once is spelled out in every row. */
export const TEXT_BYTES_PER_STORED_BYTE = 16;

/** Gives a function that counts unpacked bytes, and throws once they are too many for a file of that size. */
export function unpackingLimit(fileBytes: number): (bytes: number) => void {
  let left = Math.max(FREE_EXPANSION_BYTES, fileBytes * MAX_EXPANSION);
  return (bytes) => {
    left -= Math.max(0, bytes);
    if (left < 0) throw new Failure(`${EXPANDS_TOO_FAR}, as a decompression bomb does. If it is data, save it as CSV`);
  };
}
