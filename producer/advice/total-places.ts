import type { KeyDraft } from '../interpreting/row-collector.js';
import { isNamedBy } from '../ordering/dictionary.js';
import { type FullSummary, mendable, quoted, type Test } from './finding.js';

/** A total may hold a few cases of no known place. */
const TOLERANCE = 0.02;
/** Short series agree by chance, so a sum of only some of the others must change this often. */
const CHANGES_THAT_CONVINCE = 5;
const LARGEST_TRIED = 30;
/** How many times a place is tried as a part of one total. After the first few, a near match needs more changes. */
const [FIRST_TRIES, MAX_TRIES] = [64, 4096];

interface Series {
  readonly key: KeyDraft;
  /** NaN where it has no row. */
  readonly values: Float64Array;
  readonly sum: number;
}

/** Finds the places that sum others, and so would be ranked and added with their own parts. */
export const unmarkedTotals: Test<FullSummary> = ({ draft: { options }, rows, values: { table } }) => {
  if (options.level || !rows.keys[2]) return false;
  const largestFirst = rows.keys
    .filter((key) => !options.totalPlace?.some((name) => isNamedBy(key, name)))
    .map((key) => seriesOf(key, table))
    .filter(({ sum }) => sum > 0)
    .sort((one, other) => other.sum - one.sum);
  const found = largestFirst.slice(0, LARGEST_TRIED).flatMap((total, rank) => {
    const parts = partsOf(total, largestFirst.slice(rank + 1), rank === 0)?.map(({ key }) => key);
    // A part of the name, such as "Total" in "Total, North", marks its like in the other regions too.
    const name = total.key.nameParts.find((part) => !parts?.some(({ nameParts }) => nameParts.includes(part)));
    return parts ? { place: total.key.place, name: name ?? total.key.place, parts } : [];
  });
  if (found.length === 0) return false;
  const [{ place, parts }, ...more] = found;
  const others = more.length > 0 ? `, and ${quoted(more.map((one) => one.place))} of others` : '';
  const seen = `"${place}" equals the sum of ${quoted(parts.map((part) => part.place))}, to within 2% on every date${others}`;
  return mendable(seen, more.length > 0 ? 'they are totals' : 'it is their total', {
    totalPlace: [...new Set(found.map(({ name }) => name))],
  });
};

function seriesOf(key: KeyDraft, table: FullSummary['values']['table']): Series {
  const [values, { index }] = [new Float64Array(table.length), key];
  let sum = 0;
  for (let date = 0; date < values.length; date++) {
    values[date] = table[date].values[index];
    sum += values[date] || 0;
  }
  return { key, values, sum };
}

function partsOf(total: Series, smaller: readonly Series[], isLargest: boolean): readonly Series[] | undefined {
  const changes = total.values
    .filter((value) => !Number.isNaN(value))
    .filter((value, at, all) => at > 0 && value !== all[at - 1]).length;
  if (isLargest && changes > 0 && missOf(total, smaller, 1, Math.floor(changes / 20)) <= TOLERANCE) return smaller;
  if (changes < CHANGES_THAT_CONVINCE) return undefined;
  // Over regions and their laboratories, the others hold every case twice.
  if (isLargest && [2, 3].some((levels) => missOf(total, smaller, levels) <= TOLERANCE)) return smaller;
  const { continent, nameParts } = total.key;
  const kin = [continent, ...nameParts].map((name) =>
    smaller.filter(({ key }) => key.continent === name || key.nameParts.includes(name)),
  );
  return kin.find((family) => missOf(total, family) <= TOLERANCE) ?? someParts(total, smaller, changes);
}

/** By how much the parts miss the total on their worst date, as a share of it. One part is no sum. */
function missOf(total: Series, parts: readonly Series[], levels = 1, excused = 0): number {
  let miss = parts.length < 2 ? 1 : 0;
  for (let date = 0; date < total.values.length && miss <= TOLERANCE; date++) {
    const sum = parts.reduce((all, { values }) => all + (values[date] || 0), 0) / levels;
    const share = Math.abs((sum - total.values[date]) / total.values[date]) || 0;
    if (share <= TOLERANCE || excused-- <= 0) miss = Math.max(miss, share);
  }
  return miss;
}

/** Fills the total up with the largest places that still fit under it on every date, and backs out of dead ends. */
function someParts(total: Series, smaller: readonly Series[], changes: number): readonly Series[] | undefined {
  let tries = 0;
  const fill = (parts: readonly Series[], room: Float64Array, from: number): readonly Series[] | undefined => {
    // Many tries turn up near matches by chance, but no exact ones.
    const allowed = changes >= CHANGES_THAT_CONVINCE + 3 * Math.log2(tries / FIRST_TRIES) ? TOLERANCE : 1e-9;
    if (missOf(total, parts) <= allowed) return parts;
    for (let next = from; next < smaller.length && tries < MAX_TRIES; next++, tries++) {
      const { values } = smaller[next];
      if (room.some((left, date) => values[date] > left)) continue;
      const found = fill(
        [...parts, smaller[next]],
        room.map((left, date) => left - (values[date] || 0)),
        next + 1,
      );
      if (found) return found;
    }
    return undefined;
  };
  return fill(
    [],
    total.values.map((value) => value + TOLERANCE * Math.abs(value)),
    0,
  );
}
