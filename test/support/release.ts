import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** What release 0.1 wrote or accepted. These files never change. */
export const releasedPath = (name) => fileURLToPath(new URL(`../fixtures/release-0.1/${name}`, import.meta.url));
export const releasedJson = (name) => JSON.parse(readFileSync(releasedPath(name), 'utf8'));

/** Each public table's columns, as a list for a SELECT. */
export const RELEASED_COLUMNS = releasedJson('../schema-1.json').columns;
