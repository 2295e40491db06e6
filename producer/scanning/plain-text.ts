import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, messageOf } from '../../core/failure.js';
import { binaryFormatOf, readSample, whyMisnamedFeed, whyNotText } from '../fetching/sample.js';
import { spool } from '../fetching/spool.js';
import { EXPANDS_TOO_FAR, FREE_EXPANSION_BYTES, MAX_EXPANSION } from '../limits.js';
import { Refusal } from '../refusal.js';
import type { Scratch } from '../scratch.js';
import { convertToCsv } from './formats/convert-to-csv.js';

/** Text whose delimiters are single bytes. */
export interface PlainText {
  readonly path: string;
  /** Known if the text was made from another format. */
  readonly delimiter?: string;
  /** The sheet of a workbook that it holds. */
  readonly sheet?: string;
}

/** A file's content as text: unpacked, and recoded if it must be. A workbook gives a text for each of its sheets. */
export async function plainTexts(
  file: { readonly path: string; readonly location: string },
  scratch: Scratch,
  givenEncoding?: string,
): Promise<PlainText[]> {
  const { location } = file;
  let { path } = file;
  let sample = readSample(path);
  const rewrite = async (chunks: AsyncIterable<Uint8Array>): Promise<void> => {
    path = scratch.newPath();
    await spool(chunks, path, location);
    sample = readSample(path);
  };

  if (sample[0] === 0x1f && sample[1] === 0x8b) await rewrite(gunzipped(path, location));
  const format = binaryFormatOf(sample);
  if (format) return convertToCsv({ format, path, target: scratch.newPath() }, location, scratch.signal);
  const encoding = givenEncoding ?? utf16Of(sample);
  if (encoding) await rewrite(recoded(path, encoding));
  const fault = whyMisnamedFeed(sample) ?? whyNotText(sample);
  if (fault) throw new Refusal(location, fault);
  return [{ path }];
}

function utf16Of(sample: Buffer): string | undefined {
  if (sample[0] === 0xff && sample[1] === 0xfe) return 'utf-16le';
  if (sample[0] === 0xfe && sample[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, a header in UTF-16 has a zero in every other byte.
  const opening = [...sample.subarray(0, 16)];
  const zerosAt = (parity: number): boolean =>
    opening.length === 16 && opening.every((byte, at) => (byte === 0) === (at % 2 === parity));
  if (zerosAt(1)) return 'utf-16le';
  return zerosAt(0) ? 'utf-16be' : undefined;
}

async function* gunzipped(path: string, location: string): AsyncGenerator<Uint8Array> {
  const gunzip = createGunzip({ chunkSize: 2 ** 18 });
  // Errors reach the loop below, through the stream.
  pipeline(createReadStream(path), gunzip, () => {});
  let expanded = 0;
  try {
    for await (const chunk of gunzip as AsyncIterable<Buffer>) {
      expanded += chunk.length;
      if (expanded > FREE_EXPANSION_BYTES && expanded > gunzip.bytesWritten * MAX_EXPANSION) {
        throw new Refusal(location, `${EXPANDS_TOO_FAR}, as a gzip bomb does. If it is data, unpack it`);
      }
      yield chunk;
    }
  } catch (error) {
    if (!codeOf(error).startsWith('Z_')) throw error;
    throw new Refusal(location, `the gzip data is damaged or cut short (${messageOf(error)})`);
  }
}

async function* recoded(path: string, encoding: string): AsyncGenerator<Uint8Array> {
  const { default: iconv } = await import('iconv-lite');
  const decoder = iconv.getDecoder(encoding as Parameters<typeof iconv.getDecoder>[0]);
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}
