import { stat } from 'node:fs/promises';
import type { EditionHeader } from '../../core/edition.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import type { ProducerOptions } from '../options/input-options.js';
import { hashFile, sha256Of } from './hash-file.js';

export type EditionIdentity = Pick<EditionHeader, 'origin' | 'sha256' | 'fingerprint' | 'publishedAt'>;

export const ORIGIN_SEPARATOR = ', ';

/**
 * The options that decide which rows the same bytes give. Databases hold it as the name of a `history` job, so the
 * options of an earlier release must keep giving the same key.
 */
export function readingKey(options: ProducerOptions): unknown[] {
  const { source, date, place, value, continent, cumulative = false, dateFormat, decimal, encoding, until } = options;
  return [source && [source, date, place, value, continent, cumulative], dateFormat, decimal, encoding, until];
}

/** Hashes an edition's files. One file's hash is the edition's; several give the hash of their hashes, a line each. */
export async function identifyEdition({ files, options }: EditionDraft): Promise<EditionIdentity> {
  const hashes: string[] = [];
  for (const { input } of files) hashes.push(await hashFile(input.path));
  const sha256 = hashes.length === 1 ? hashes[0] : sha256Of(hashes.join('\n'));
  const times = files.flatMap(({ input }) => input.publishedAt ?? []).sort();
  return {
    origin: files.map(({ input }) => input.location).join(ORIGIN_SEPARATOR),
    sha256,
    fingerprint: sha256Of(JSON.stringify([sha256, readingKey(options)])),
    publishedAt: options.publishedAt ?? times.at(-1) ?? null,
  };
}

/** Differs between two calls if any of the files was written to in between. */
export async function modificationStamp({ files }: EditionDraft): Promise<string> {
  const stats = await Promise.all(files.map(({ input }) => stat(input.path)));
  return stats.map(({ size, mtimeMs }) => `${size}@${mtimeMs}`).join();
}
