import { stat } from 'node:fs/promises';
import type { EditionHeader } from '../../core/edition.js';
import { type InputFile, originOf } from '../fetching/input-file.js';
import { type EditionDraft, filesOf, publicationOf } from '../interpreting/plan-editions.js';
import type { ProducerOptions } from '../options/input-options.js';
import { addsRows, FILE_OPTIONS, LABEL_OPTIONS } from '../options/reading-options.js';
import { Refusal } from '../refusal.js';
import type { Version } from '../versions/versions.js';
import { hashFile, sha256Of } from './hash-file.js';

export type EditionIdentity = Pick<EditionHeader, 'origin' | 'sha256' | 'fingerprint' | 'publishedAt'>;

/** These change no row, but an edition stores them, so the same bytes load again when they change. */
const DESCRIPTIONS = [...Object.keys(LABEL_OPTIONS), 'horizon'];
/** These decide whether an edition loads, and change nothing in one that does. */
const GUARDS = ['maxBadRows', 'rolling'];

/**
 * The options that decide which rows the same bytes give. Databases hold it as the name of a `history` job, so the
 * options of an earlier release must keep giving the same key.
 */
export function readingKey(options: ProducerOptions): unknown[] {
  const { source, date, place, value, continent, cumulative = false, dateFormat, decimal, encoding, until } = options;
  const oneOrAll = (columns?: readonly string[]): unknown => (columns?.length === 1 ? columns[0] : columns);
  const own = { source, date, place: oneOrAll(place), value: oneOrAll(value), continent, cumulative };
  const spelling = { dateFormat, decimal, encoding };
  const apart = [...Object.keys(own), ...Object.keys(spelling), ...DESCRIPTIONS, ...GUARDS];
  const others = Object.keys(FILE_OPTIONS).filter((key) => !apart.includes(key));
  // Where the populations were found makes no difference.
  const settings = { ...options, populationFile: options.populationFile !== undefined };
  return [source && Object.values(own), ...Object.values(spelling), until, ...entriesSet(settings, others)];
}

/** Sorted, so that the order of the declarations is free to change. */
function entriesSet(settings: Readonly<Record<string, unknown>>, keys: readonly string[]): unknown[] {
  return keys.toSorted().flatMap((key) => ((settings[key] ?? false) === false ? [] : [[key, settings[key]]]));
}

/** Hashes an edition's files. One file's hash is the edition's; several give the hash of their hashes, a line each. */
export async function identifyEdition(draft: EditionDraft): Promise<EditionIdentity> {
  const { files, options, populationFile } = draft;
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
  const labels = entriesSet(options, DESCRIPTIONS);
  return {
    origin: originOf(files.map(({ input }) => input)),
    sha256,
    fingerprint: sha256Of(JSON.stringify([sha256, readingKey(options), ...populations, ...labels])),
    publishedAt: publicationOf(draft) ?? null,
  };
}

/** A version among others in the same files is known by its rows, since the bytes change whenever another is added. */
export function fingerprintOfVersion({ draft: { options }, edition, digest }: Version): string {
  const places = edition.dictionary.map((key) => JSON.stringify(key)).sort();
  const { cadence, lastDay } = edition.facts;
  return sha256Of(
    JSON.stringify([
      digest,
      places,
      options.publishedAt,
      cadence,
      lastDay,
      readingKey(options),
      entriesSet(options, DESCRIPTIONS),
    ]),
  );
}

/** Gives a function that throws a refusal if one of these files, or of some of them, has been written to since. */
export async function watchForChanges(whole: EditionDraft): Promise<(part?: EditionDraft) => Promise<void>> {
  const stampOf = ({ path }: InputFile): Promise<string> =>
    stat(path).then(({ size, mtimeMs }) => `${size}@${mtimeMs}`);
  const stamps = new Map<InputFile, string>();
  for (const file of filesOf(whole)) stamps.set(file, await stampOf(file));
  return async (part = whole) => {
    for (const file of filesOf(part)) {
      if (stamps.get(file) !== (await stampOf(file)))
        throw new Refusal(file.location, 'it changed while it was being read');
    }
  };
}
