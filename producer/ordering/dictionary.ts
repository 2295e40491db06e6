import type { RowKey } from '../../core/event.js';
import { listed } from '../../core/wording.js';
import { joinedName } from '../interpreting/key-reader.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { readPopulationFile } from '../interpreting/population-file.js';
import type { PopulationTally } from '../interpreting/population-tally.js';
import type { KeyDraft } from '../interpreting/row-collector.js';
import type { Note } from '../note.js';
import { addsRows, hasDateColumn } from '../options/reading-options.js';
import { tidied } from '../scanning/decode-text.js';

/** Whether one of the names that `--total-place` gave is the place's, or a part of it. */
export function isNamedBy({ place, nameParts }: KeyDraft, name: string): boolean {
  const text = tidied(name);
  return place === text || nameParts.includes(text);
}

/** The keys with all that is known of their places. If any place has a continent, the others are in `Other`. */
export async function dictionaryOf(keys: readonly KeyDraft[], edition: EditionDraft, notes: Note[]): Promise<RowKey[]> {
  const { options } = edition;
  const tallies = (await lookUpPopulations(keys, edition, notes)) ?? keys.map(({ population }) => population);
  const hasContinents = keys.some(({ continent }) => continent !== '');
  return keys.map((draft, index) => {
    const population = tallies[index]?.people(addsRows(options));
    // Adding to a spread copy would give each key a shape of its own, which takes more memory than the key does.
    return Object.assign(
      {},
      draft.key,
      hasContinents && { continent: draft.continent || 'Other' },
      population !== undefined && { population },
      options.totalPlace?.some((name) => isNamedBy(draft, name)) && { isTotal: true },
    );
  });
}

async function lookUpPopulations(
  keys: readonly KeyDraft[],
  { source, options, populationFile }: EditionDraft,
  notes: Note[],
): Promise<Array<PopulationTally | undefined> | undefined> {
  if (!populationFile || !options.population) return undefined;
  const byName = await readPopulationFile(populationFile, options);
  const endsWithHeader = options.wide && hasDateColumn(options);
  const tallies = keys.map((key) => byName.get(endsWithHeader ? joinedName(key.nameParts.slice(0, -1)) : key.place));
  const doubtful = keys.filter((_, index) => tallies[index]?.differs).map(({ place }) => `"${place}"`);
  if (doubtful.length > 0) {
    const effect = addsRows(options) ? 'they are added up' : 'the last is used';
    const text =
      `${source}: ${populationFile.location} has several populations for ${listed(doubtful, 3)}, and ${effect}. ` +
      'If that is wrong, so are the rates: give it one row for each place';
    notes.push({ kind: 'several populations', text });
  }
  return tallies;
}
