import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Each release, and the format of its databases. */
const FORMATS = { 0.1: 1, 0.2: 2 };
export const RELEASES = Object.keys(FORMATS);

/** What a release wrote or accepted. These files never change. */
export const releasedPath = (release, name) =>
  fileURLToPath(new URL(`../fixtures/release-${release}/${name}`, import.meta.url));
export const releasedJson = (release, name) => JSON.parse(readFileSync(releasedPath(release, name), 'utf8'));

/** Each public table's columns, as a list for a SELECT. */
export const releasedColumns = (release) => releasedJson(release, `../schema-${FORMATS[release]}.json`).columns;
