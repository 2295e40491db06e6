import { byCodePoint } from '../../core/collections.js';

/** The `n`th highest number, NaN aside, or -Infinity if there are fewer. Most numbers cost one comparison. */
function nthHighest(numbers: Float64Array, n: number): number {
  const leaders = new Array<number>(n).fill(Number.NEGATIVE_INFINITY);
  for (let index = 0; index < numbers.length; index++) {
    const number = numbers[index];
    if (!(number > leaders[n - 1])) continue;
    let at = n - 1;
    for (; at > 0 && leaders[at - 1] < number; at--) leaders[at] = leaders[at - 1];
    leaders[at] = number;
  }
  return leaders[n - 1];
}

/** The 9 decimals are part of the tables' definition. */
const rounded = (value: number): number => Math.round(value * 1e9) / 1e9;

/** The indexes of the highest `n` values, rounded to 9 decimals so that noise decides nothing, and then by name. */
export function highestIndexes(values: Float64Array, n: number, nameAt: (index: number) => string): number[] {
  const keys = new Float64Array(values.length);
  for (let index = 0; index < keys.length; index++) keys[index] = rounded(values[index]);
  const cutoff = nthHighest(keys, n);
  const contenders: number[] = [];
  for (let index = 0; index < keys.length; index++) if (keys[index] >= cutoff) contenders.push(index);
  return contenders
    .sort((left, right) => keys[right] - keys[left] || byCodePoint(nameAt(left), nameAt(right)))
    .slice(0, n);
}

/** The highest `n` items, in the order of `highestIndexes`. */
export function highest<Item>(
  items: readonly Item[],
  n: number,
  measure: (item: Item) => number,
  nameOf: (item: Item) => string,
): Item[] {
  const values = new Float64Array(items.map(measure));
  return highestIndexes(values, n, (index) => nameOf(items[index])).map((index) => items[index]);
}
