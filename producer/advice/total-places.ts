import type { KeyDraft } from '../interpreting/row-collector.js';
import { isNamedBy } from '../ordering/dictionary.js';
import { type FullSummary, mendable, quoted, type Test } from './finding.js';

/** A total may hold a few cases of no known place. */
const TOLERANCE = 0.02;
/** Short series agree by chance, so a sum of only some of the others must change this often. */
const CHANGES_THAT_CONVINCE = 5;
/** A long series that is plainly the sum of all others may miss on one date for so many changes. */
const CHANGES_PER_MISS = 20;
const SHARP_CHANGE = 0.05;
const FEW_PLACES = 6;
const LARGEST_TRIED = 30;
/** The search for a total's parts tries a place so many times, on so many dates, however large the file. */
const [MOST_FITTINGS, DATES_SEARCHED] = [5000, 30];

interface Series {
  readonly key: KeyDraft;
  /** NaN where it has no row. */
  readonly values: Float64Array;
  readonly sum: number;
}

/** Finds the places that sum others, and so would be ranked and added with their own parts. */
export const unmarkedTotals: Test<FullSummary> = ({ draft: { options }, rows, values: { table } }) => {
  if (options.level || rows.keys.length < 3) return false;
  const largestFirst = rows.keys
    .filter((key) => !options.totalPlace?.some((name) => isNamedBy(key, name)))
    .map((key): Series => {
      const values = new Float64Array(table.map((date) => date.values[key.index]));
      return { key, values, sum: values.reduce((sum, value) => sum + (value || 0), 0) };
    })
    .filter(({ sum }) => sum > 0)
    .sort((one, other) => other.sum - one.sum);
  const found = largestFirst.slice(0, LARGEST_TRIED).flatMap((total, rank) => {
    const parts = partsOf(total, largestFirst.slice(rank + 1), largestFirst.length)?.map(({ key }) => key);
    // A part of the name, such as "Total" in "Total, North", marks its like in the other regions too.
    const name = total.key.nameParts.find((part) => !parts?.some(({ nameParts }) => nameParts.includes(part)));
    return parts ? { place: total.key.place, name: name ?? total.key.place, parts } : [];
  });
  if (found.length === 0) return false;
  const [{ place, parts }, ...more] = found;
  const others = more.length > 0 ? `, and ${quoted(more.map((one) => one.place))} of others` : '';
  const seen = `"${place}" equals the sum of ${quoted(parts.map((part) => part.place))}, to within 2%${others}`;
  const totalPlace = [...new Set(found.map(({ name }) => name))];
  return mendable(seen, more.length > 0 ? 'they are totals' : 'it is their total', { totalPlace });
};

/** Tries the likeliest parts first: all the smaller places, then those of the total's own group, then any. */
function partsOf(total: Series, smaller: readonly Series[], places: number): readonly Series[] | undefined {
  const isLargest = smaller.length === places - 1;
  const changes = directionsOf(total, 0).length;
  const misses = Math.floor(changes / CHANGES_PER_MISS);
  if (isLargest && changes > 0 && isSum(total, smaller, { misses })) return smaller;
  if (changes < CHANGES_THAT_CONVINCE) return undefined;
  // Under a nation, regions and their laboratories hold every case twice.
  if (isLargest && [2, 3].some((levels) => isSum(total, smaller, { misses, levels }))) return smaller;
  const groups = [total.key.continent, ...total.key.nameParts].map((name) =>
    smaller.filter(({ key }) => name && (key.continent === name || key.nameParts.includes(name))),
  );
  // Among many smooth series, such as running totals, some come near by chance. Only sharp ups and downs rule that out.
  const turns = directionsOf(total, SHARP_CHANGE).filter((sign, at, all) => sign === -all[at - 1]).length;
  const nearTries = places <= FEW_PLACES ? MOST_FITTINGS : turns ** 2;
  return groups.find((group) => isSum(total, group)) ?? searchParts(total, smaller, nearTries);
}

/** 1 for each rise and -1 for each fall that is over some share of the value. */
function directionsOf({ values }: Series, share: number): Float64Array {
  return values
    .filter((value) => !Number.isNaN(value))
    .map((value, at, all) => (Math.abs(value - all[at - 1]) > share * value ? Math.sign(value - all[at - 1]) : 0))
    .filter(Boolean);
}

/** Compares them on the dates on which the total and any part have a row. One part is no sum. */
function isSum(
  total: Series,
  parts: readonly Series[],
  { tolerance = TOLERANCE, levels = 1, misses = 0 } = {},
): boolean {
  let [missed, matched] = [0, 0];
  for (let date = 0; date < total.values.length && missed <= misses; date++) {
    const whole = total.values[date];
    if (Number.isNaN(whole)) continue;
    const sum = parts.reduce((all, { values }) => all + (values[date] || 0), 0) / levels;
    if (Math.abs(sum - whole) <= tolerance * Math.abs(whole)) matched++;
    else if (parts.some(({ values }) => !Number.isNaN(values[date]))) missed++;
    else matched--;
  }
  return parts.length > 1 && missed <= misses && matched > total.values.length / 2;
}

/** Fills the total up with the largest places that still fit under it, and backs out of dead ends. */
function searchParts(total: Series, smaller: readonly Series[], nearTries: number): readonly Series[] | undefined {
  const stride = Math.ceil(total.values.length / DATES_SEARCHED);
  let [sets, fittings] = [0, 0];
  const fits = ({ values }: Series, room: readonly number[]): boolean =>
    fittings++ < MOST_FITTINGS && !room.some((left, at) => values[at * stride] > left);
  const fill = (
    parts: readonly Series[],
    room: readonly number[],
    rest: readonly Series[],
  ): readonly Series[] | undefined => {
    // Among many sets, one comes near by chance. So after the first `nearTries`, only an exact sum counts.
    if (isSum(total, parts, { tolerance: sets++ < nearTries ? TOLERANCE : 0 })) return parts;
    const fitting = rest.filter((one) => fits(one, room));
    let reach = [...parts, ...fitting].reduce((all, { sum }) => all + sum, 0);
    for (const [turn, next] of fitting.entries()) {
      if (reach < total.sum * (1 - TOLERANCE) || fittings >= MOST_FITTINGS) break;
      const left = room.map((before, at) => before - (next.values[at * stride] || 0));
      const found = fill([...parts, next], left, fitting.slice(turn + 1));
      if (found) return found;
      reach -= next.sum;
    }
    return undefined;
  };
  const searched = [...total.values].filter((_, date) => date % stride === 0);
  return fill(
    [],
    searched.map((value) => value + TOLERANCE * Math.abs(value) || 0),
    smaller,
  );
}
