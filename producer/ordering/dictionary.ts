import type { RowKey } from '../../core/event.js';
import { joinedName } from '../interpreting/key-reader.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { readPopulationFile } from '../interpreting/population-file.js';
import type { KeyDraft } from '../interpreting/row-collector.js';
import { tidied } from '../scanning/decode-text.js';

/** Whether one of the names that `--total-place` gave is the place's, or a part of it. */
export function isNamedBy({ place, nameParts }: KeyDraft, name: string): boolean {
  const text = tidied(name);
  return place === text || nameParts.includes(text);
}

/** The keys with all that is known of their places. If any place has a continent, the others are in `Other`. */
export async function dictionaryOf(
  keys: readonly KeyDraft[],
  { files, options, populationFile }: EditionDraft,
): Promise<RowKey[]> {
  const lookedUp = populationFile && options.population ? await readPopulationFile(populationFile, options) : undefined;
  const hasContinents = keys.some(({ continent }) => continent !== '');
  const endsWithHeader = options.wide && (options.date ?? options.week) !== undefined;
  return keys.map((draft) => {
    const population = lookedUp
      ? lookedUp.get(endsWithHeader ? joinedName(draft.nameParts.slice(0, -1)) : draft.place)
      : draft.population?.people(files[0].layout.rules.sums === true);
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
