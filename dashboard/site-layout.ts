// Where a published site keeps what the server would answer. Files are named by the positions of a source in the
// overview and of a place in its list, so that no text of a user's becomes a path.

/** The `<meta>` by which the page knows that it is published. Its content is the folder of all the other files. */
export const SITE_META = 'epistream-site';

export const sourceFile = (source: number, route: string): string => `${source}-${route}.json`;

/** It holds the rows of the place, by the route that would give them. */
export const placeFile = (source: number, place: number): string => sourceFile(source, `place-${place}`);

/** It holds the rises of the date's whole month. */
export const risesFile = (source: number, date: string): string => sourceFile(source, `rises-${date.slice(0, 7)}`);
