import { stat } from 'node:fs/promises';
import type { EditionHeader } from '../../core/edition.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import type { ProducerOptions } from '../options/input-options.js';
import { addsRows, FILE_OPTIONS, LABEL_OPTIONS } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import { hashFile, sha256Of } from './hash-file.js';

export type EditionIdentity = Pick<EditionHeader, 'origin' | 'sha256' | 'fingerprint' | 'publishedAt'>;

export const ORIGIN_SEPARATOR = ', ';

/**
 * The options that decide which rows the same bytes give. Databases hold it as the name of a `history` job, so the
 * options of an earlier release must keep giving the same key.
 */
export function readingKey(options: ProducerOptions): unknown[] {
  const { source, date, place, value, continent, cumulative = false, dateFormat, decimal, encoding, until } = options;
  const oneOrAll = (columns?: readonly string[]): unknown => (columns?.length === 1 ? columns[0] : columns);
  const own = { source, date, place: oneOrAll(place), value: oneOrAll(value), continent, cumulative };
  const spelling = { dateFormat, decimal, encoding };
  const others = Object.keys(FILE_OPTIONS).filter((key) => !(key in own || key in spelling || key in LABEL_OPTIONS));
  // Where the populations were found makes no difference.
  const settings = { ...options, populationFile: options.populationFile !== undefined };
  return [source && Object.values(own), ...Object.values(spelling), until, ...entriesSet(settings, others)];
}

/** Sorted, so that the order of the declarations is free to change. */
function entriesSet(settings: Readonly<Record<string, unknown>>, keys: readonly string[]): unknown[] {
  return keys.toSorted().flatMap((key) => ((settings[key] ?? false) === false ? [] : [[key, settings[key]]]));
}

/** Hashes an edition's files. One file's hash is the edition's; several give the hash of their hashes, a line each. */
export async function identifyEdition({ files, options, populationFile }: EditionDraft): Promise<EditionIdentity> {
  const hashes: string[] = [];
  for (const { input } of files) hashes.push(await hashFile(input.path));
  const copy = hashes.findIndex((hash, index) => hashes.indexOf(hash) < index);
  if (copy >= 0 && addsRows(options)) {
    const { location } = files[hashes.indexOf(hashes[copy])].input;
    const cause = `it is a copy of ${location}, so its rows would be added twice. Leave one of them out`;
    throw new Refusal(files[copy].input.location, cause);
  }
  const sha256 = hashes.length === 1 ? hashes[0] : sha256Of(hashes.join('\n'));
  const populations = populationFile ? [await hashFile(populationFile.path)] : [];
  const labels = entriesSet(options, Object.keys(LABEL_OPTIONS));
  const times = files.flatMap(({ input }) => input.publishedAt ?? []).sort();
  return {
    origin: files.map(({ input }) => input.location).join(ORIGIN_SEPARATOR),
    sha256,
    fingerprint: sha256Of(JSON.stringify([sha256, readingKey(options), ...populations, ...labels])),
    publishedAt: options.publishedAt ?? times.at(-1) ?? null,
  };
}

/** Differs between two calls if any of the files was written to in between. */
export async function modificationStamp({ files, populationFile }: EditionDraft): Promise<string> {
  const inputs = [...files.map(({ input }) => input), ...(populationFile ? [populationFile] : [])];
  const stats = await Promise.all(inputs.map(({ path }) => stat(path)));
  return stats.map(({ size, mtimeMs }) => `${size}@${mtimeMs}`).join();
}
