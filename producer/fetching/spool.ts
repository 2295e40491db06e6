import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { LINE_TOO_LONG, MAX_LINE_BYTES } from '../limits.js';
import { Refusal } from '../refusal.js';
import { binaryFormatOf } from './sample.js';

const LF = 10;
const CR = 13;
/** Enough for the longest line in UTF-16. The exact limit is checked when the file is read. */
const MAX_UNBROKEN_BYTES = 4 * MAX_LINE_BYTES;

/** Copies a stream to a file, and gives up early on text that has no line breaks rather than fill the disk. */
export async function spool(chunks: AsyncIterable<Uint8Array>, path: string, location: string): Promise<void> {
  async function* guarded(): AsyncGenerator<Uint8Array> {
    let unbroken = 0;
    let isText: boolean | undefined;
    for await (const chunk of chunks) {
      isText ??= binaryFormatOf(chunk) === undefined;
      unbroken = chunk.includes(LF) || chunk.includes(CR) ? 0 : unbroken + chunk.length;
      if (isText && unbroken > MAX_UNBROKEN_BYTES) throw new Refusal(location, LINE_TOO_LONG);
      yield chunk;
    }
  }
  await pipeline(guarded, createWriteStream(path));
}
