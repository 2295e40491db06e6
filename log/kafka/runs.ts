/** Indexes that follow one another. Most days list most places in the same order, and so take few runs. */
export type Run = readonly [first: number, count: number];

export function runsOf(indexes: Int32Array): Run[] {
  const runs: Run[] = [];
  for (let start = 0, end = 1; start < indexes.length; start = end++) {
    while (end < indexes.length && indexes[end] === indexes[end - 1] + 1) end++;
    runs.push([indexes[start], end - start]);
  }
  return runs;
}

/** `known` is how many places the indexes can refer to. */
export function indexesOf(runs: readonly Run[], known: number): Int32Array {
  let length = 0;
  for (const [first, count] of runs) {
    if (!(first >= 0 && count >= 0 && first + count <= known)) throw new Error('it has a place that was never named');
    length += count;
  }
  const indexes = new Int32Array(length);
  let at = 0;
  for (const [first, count] of runs) for (let index = first; index < first + count; index++) indexes[at++] = index;
  return indexes;
}
