import type { Atlas, Naming } from './atlas.js';

/** Fewer names than this can belong to a built-in atlas by chance: Georgia is a state and a country. */
const MIN_MATCHES = 3;
/** Codes collide by chance too: most of Brazil's states have the two letters of some country. */
const MIN_CODES_MATCHED = 0.95;

const SAME_WORD: ReadonlyMap<string, string> = new Map(
  Object.entries({ the: '', and: '', saint: 'st', sainte: 'ste' }),
);

/** What is left of a name without its accents, capitals and punctuation, and of a number without its leading zeros. */
export function keyOf(name: string): string {
  if (/^\d+$/.test(name)) return name.replace(/^0+(?=.)/, '');
  const plain = name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  // The words keep the marks between digits, so that the age band 10-19 is not the county 1019.
  const words = plain.match(/(?:[\p{L}\p{N}]|(?<=\d)[.-](?=\d))+/gu) ?? [];
  return words.map((word) => SAME_WORD.get(word) ?? word).join('');
}

const isCode = (key: string): boolean => /^(\d+|..?)$/.test(key);

const indexes = new WeakMap<Naming, Map<string, number | undefined>>();

/** A key that two outlines share finds neither. */
function indexOf(naming: Naming): Map<string, number | undefined> {
  let index = indexes.get(naming);
  if (index) return index;
  index = new Map([['', undefined]]);
  for (const [outline, keys] of naming.entries())
    for (const key of new Set(keys)) index.set(key, index.has(key) ? undefined : outline);
  indexes.set(naming, index);
  return index;
}

export interface Match {
  readonly atlas: Atlas;
  /** The position of a place's outline in the atlas. */
  outlineOf(place: string): number | undefined;
}

/**
 * The atlas that has most of the places, if it has over half of them and no other fits as well but draws them elsewhere.
 * Atlases that the user chose need no guard against chance.
 */
export function matchPlaces(places: readonly string[], atlases: readonly Atlas[], isChosen = false): Match | undefined {
  const keys = places.map(keyOf);
  const codes = keys.filter(isCode);
  const candidates = atlases.flatMap((atlas) =>
    atlas.namings.map((naming) => {
      const index = indexOf(naming);
      const matchedCodes = codes.filter((code) => index.get(code) !== undefined);
      const trustsCodes = isChosen || matchedCodes.length >= MIN_CODES_MATCHED * codes.length;
      const find = (key: string): number | undefined => (trustsCodes || !isCode(key) ? index.get(key) : undefined);
      const outlines = keys.map(find);
      return { atlas, find, outlines, count: outlines.filter((outline) => outline !== undefined).length };
    }),
  );
  const [best, ...others] = candidates.sort((one, other) => other.count - one.count);
  if (!best || best.count <= places.length / 2 || (!isChosen && best.count < MIN_MATCHES)) return undefined;
  const disagrees = ({ atlas, outlines }: typeof best): boolean =>
    atlas !== best.atlas ||
    outlines.some((outline, at) => (outline ?? best.outlines[at]) !== (best.outlines[at] ?? outline));
  if (others.some((other) => other.count === best.count && disagrees(other))) return undefined;
  return { atlas: best.atlas, outlineOf: (place) => best.find(keyOf(place)) };
}
