// A query as of an edition must find the rows that were valid then, without reading all of history. So each row has a
// `shelf`: a bucket, which comes early in its table's primary key.
//
// A row is valid from edition `since` up to, but not in, edition `until`. While it is current, `until` is NULL and its shelf
// is 0. Once it is outdated, its shelf is the edition in that range that is divisible by the highest power of 2. That is its
// node in an interval tree over the edition numbers, so the rows of any one edition lie on only about log2(editions) shelves,
// which follow from its number alone.
//
//     edition     1  2  3  4  5  6  7  8  9
//     a row                   [-----]           is on shelf 6
//     another           [-----------]           is on shelf 4
//     the rows of edition 5 can only be on the shelves 5, 6, 4 and 8, or on shelf 0

export const CURRENT_SHELF = 0;

export function shelfOf(since: number, until: number | null): number {
  if (until === null) return CURRENT_SHELF;
  let shelf = until - 1;
  // Clearing the lowest bit gives the nearest lower number that a higher power of 2 divides.
  while ((shelf & (shelf - 1)) >= since) shelf &= shelf - 1;
  return shelf;
}

/** The shelves on which a row can lie that held in `edition`, and was outdated by `lastEdition` at the latest. */
export function shelvesOf(edition: number, lastEdition: number): number[] {
  const shelves = [CURRENT_SHELF];
  if (edition >= lastEdition) return shelves;
  for (let bit = edition & -edition; bit < lastEdition; bit *= 2) {
    const shelf = (edition & -(2 * bit)) | bit;
    if (shelf < lastEdition) shelves.push(shelf);
  }
  return shelves;
}

/** SQL for whether a row held in `@edition`, whose shelves are the JSON array `@shelves`. */
export const heldInEdition = (row: string): string =>
  `${row}.shelf IN (SELECT value FROM json_each(@shelves))
   AND ${row}.since <= @edition AND (${row}.until IS NULL OR ${row}.until > @edition)`;
