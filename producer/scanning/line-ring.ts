// Shared memory through which one thread hands another the cell boundaries of a file's plain lines.
//
// It is a ring of pages. A page starts at a file offset, and lists its lines as 16-bit numbers:
//
//     bytes from the line before | length | cells | start and end of each cell, from the line's start

export const PAGES = 32;
export const PAGE_LENGTH = 2 ** 16;
export const LINE_HEADER = 3;
export const LARGEST_NUMBER = 2 ** 16 - 1;

/** Indexes into `counters`: how many pages have been written, and how many read. */
export const WRITTEN = 0;
export const READ = 1;

export interface LineRing {
  readonly counters: Int32Array;
  /** For each page: the file offset of its first line, and how many of its numbers are in use. */
  readonly offsets: Float64Array;
  readonly lengths: Int32Array;
  readonly numbers: Uint16Array;
}

export function newLineRing(): LineRing {
  return {
    counters: new Int32Array(new SharedArrayBuffer(8)),
    offsets: new Float64Array(new SharedArrayBuffer(8 * PAGES)),
    lengths: new Int32Array(new SharedArrayBuffer(4 * PAGES)),
    numbers: new Uint16Array(new SharedArrayBuffer(2 * PAGES * PAGE_LENGTH)),
  };
}
