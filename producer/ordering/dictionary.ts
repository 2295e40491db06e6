import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import type { RowKey } from '../../core/event.js';
import { tidied } from '../decode-text.js';
import type { KeyDraft } from '../interpreting/row-collector.js';
import { addsRows } from '../options/reading-options.js';
import type { EditionRows } from './edition-rows.js';
import { type Grid, onGrid } from './grid.js';
import type { Reading } from './read-rows.js';

type Populations = Array<readonly [Day, number]>;

/** Whether one of the names that `--total-place` gave is the place's, or its code, or a part of it. */
export function isNamedBy({ place, code, nameParts }: KeyDraft, name: string): boolean {
  const text = tidied(name);
  return place === text || code === text || nameParts.includes(text);
}

/** The keys with all that is known of their places. If any place has a continent, the others are in `Other`. */
export function dictionaryOf(
  keys: readonly KeyDraft[],
  { draft: { options }, rows, places }: Reading,
  grid: Grid,
): RowKey[] {
  const hasContinents = keys.some(({ continent }) => continent !== '');
  const changes = populationChanges(rows, grid);
  return keys.map((draft) => {
    const population = (places ? places.people?.get(draft.code) : draft.population)?.people(addsRows(options));
    const populations = changes.get(draft) ?? [];
    // Adding to a spread copy would give each key a shape of its own, which takes more memory than the key does.
    return Object.assign(
      {},
      draft.key,
      hasContinents && { continent: draft.continent || 'Other' },
      population !== undefined && { population },
      populations.length > 1 && { populations },
      options.totalPlace?.some((name) => isNamedBy(draft, name)) && { isTotal: true },
    );
  });
}

/** For each place whose population varies: its first, and each later one with the date from which it holds. */
function populationChanges({ populations, populated }: EditionRows, grid: Grid): Map<KeyDraft, Populations> {
  const changes = new Map<KeyDraft, Populations>();
  if (!populations || !populated.some(({ population }) => population?.varies)) return changes;
  for (const day of populations.days()) {
    const { keys, measures } = populations.read(day);
    const date = onGrid(day, grid);
    keys.forEach((id, row) => {
      const own = entryOf(changes, populated[id], () => []);
      if (own.at(-1)?.[0] === date) own.pop();
      if (own.at(-1)?.[1] !== measures[0][row]) own.push([date, measures[0][row]]);
    });
  }
  return changes;
}
