import { byCodePoint } from '../../core/collections.js';

/**
 * The indexes of the `n` highest values, highest first, and of any that tie with the last of them. NaN is left out, and so
 * is an index that `isExcluded`. Most values cost one comparison.
 */
export function topWithTies(values: Float64Array, n: number, isExcluded?: (index: number) => boolean): number[] {
  const top: number[] = [];
  let cutoff = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!(value >= cutoff) || isExcluded?.(index)) continue;
    let at = top.length;
    for (; at > 0 && values[top[at - 1]] < value; at--) top[at] = top[at - 1];
    top[at] = index;
    if (top.length < n) continue;
    cutoff = values[top[n - 1]];
    while (values[top[top.length - 1]] < cutoff) top.pop();
  }
  return top;
}

/** Not ROUNDING_ERROR: the manual defines these rankings on 9 decimals, so that SQL can reproduce them. */
const rounded = (value: number): number => Math.round(value * 1e9) / 1e9;

/** The indexes of the highest `n` values, rounded to 9 decimals so that noise decides nothing, and then by name. */
export function highestIndexes(values: Float64Array, n: number, nameAt: (index: number) => string): number[] {
  const keys = new Float64Array(values.length);
  for (let index = 0; index < keys.length; index++) keys[index] = rounded(values[index]);
  return topWithTies(keys, n)
    .sort((left, right) => keys[right] - keys[left] || byCodePoint(nameAt(left), nameAt(right)))
    .slice(0, n);
}

/** The `n` rows that are highest in the column `by`, in the order of `highestIndexes`. The column `name` breaks ties. */
export function highest<By extends string, Name extends string, Row extends Record<By, number> & Record<Name, string>>(
  rows: readonly Row[],
  n: number,
  by: By,
  name: Name,
): Row[] {
  const values = new Float64Array(rows.map((row) => row[by]));
  return highestIndexes(values, n, (index) => rows[index][name]).map((index) => rows[index]);
}
