import { byCodePoint } from '../../log/collections.js';

/** The `n`th highest number, NaN aside, or -Infinity if there are fewer. Most numbers cost one comparison. */
export function nthHighest(numbers: Float64Array, n: number): number {
  const leaders = new Float64Array(n).fill(Number.NEGATIVE_INFINITY);
  for (let index = 0; index < numbers.length; index++) {
    const number = numbers[index];
    if (!(number > leaders[n - 1])) continue;
    let at = n - 1;
    for (; at > 0 && leaders[at - 1] < number; at--) leaders[at] = leaders[at - 1];
    leaders[at] = number;
  }
  return leaders[n - 1];
}

/** The highest `n` items, by value rounded to 9 decimals and then by name, so that rounding noise decides nothing. */
export function highest<Item>(
  items: readonly Item[],
  n: number,
  measure: (item: Item) => number,
  nameOf: (item: Item) => string,
): Item[] {
  const rounded = (item: Item): number => Math.round(measure(item) * 1e9) / 1e9;
  const values = new Float64Array(items.length);
  for (let index = 0; index < items.length; index++) values[index] = rounded(items[index]);
  const cutoff = nthHighest(values, n);
  return items
    .filter((_, index) => values[index] >= cutoff)
    .sort((left, right) => rounded(right) - rounded(left) || byCodePoint(nameOf(left), nameOf(right)))
    .slice(0, n);
}
