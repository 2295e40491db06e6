// A query as of an edition must find the rows that were valid then, without reading all of history. So the rows are kept in
// numbered buckets, and the column `shelf`, which comes early in each table's primary key, holds a row's bucket.
//
// A row is valid from edition `since` up to, but not in, edition `until`. While it is current, `until` is NULL and its shelf
// is 0. Once it is outdated, its shelf is the edition number in that range that is divisible by the highest power of 2.
// This is the "fork node" of a relational interval tree (Kriegel, Pötke and Seidl, 2000). The rows of any one edition then
// lie on only about log2(editions) shelves, which can be worked out from its number.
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

/** The shelves to search for the rows that were valid in `edition`, when the source's newest is `lastEdition`. */
export function shelvesOf(edition: number, lastEdition: number): number[] {
  const shelves = [CURRENT_SHELF];
  if (edition >= lastEdition) return shelves;
  for (let bit = edition & -edition; bit < lastEdition; bit *= 2) {
    const shelf = (edition & -(2 * bit)) | bit;
    if (shelf < lastEdition) shelves.push(shelf);
  }
  return shelves;
}
