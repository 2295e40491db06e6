// A row holds from edition `since` up to, but not in, edition `until`. While it is current, `until` is NULL and it lies
// on shelf 0. After that it lies on the shelf of the roundest number, in binary, of all the editions in which it held.
// What held in one edition is then on a dozen shelves among thousands, which follow from that edition's number alone.
//
//     edition     1  2  3  4  5  6  7  8  9
//     a row                   [-----]           lies on shelf 6
//     another           [-----------]           lies on shelf 4
//     edition 5 is found on the shelves 5, 6, 4 and 8

export const CURRENT_SHELF = 0;

export function shelfOf(since: number, until: number | null): number {
  if (until === null) return CURRENT_SHELF;
  let shelf = until - 1;
  // Clearing the lowest bit gives the next rounder number below.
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
