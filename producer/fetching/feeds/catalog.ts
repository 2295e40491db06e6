import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { BUILT_IN_SOURCES } from '../../../core/built-in-sources.js';
import { type Cadence, SOURCE } from '../../../core/edition.js';

/** A name that loads real data. */
export interface CatalogEntry {
  readonly name: string;
  /** A feed has a file to copy, and a history. */
  readonly kind: 'feed' | 'upstream';
  readonly title: string;
  readonly cadence: Cadence;
  readonly publisher: string;
}

export const FEED_ENDING = '.feed.json';

const UPSTREAMS = [
  ['ecdc', SOURCE.ecdc, 'COVID-19 cases worldwide, by country, to December 2020'],
  ['jhu', SOURCE.jhu, 'COVID-19 cases worldwide, by country or province, to March 2023'],
  ['italy', SOURCE.italyRegions, 'COVID-19 cases, tests and hospital care in Italy, by region'],
  ['vaccines', SOURCE.vaccineSummary, 'COVID-19 vaccine doses in Italy, by region and age band'],
];

/** The path of each built-in feed, by its name. */
function builtInFeeds(): Map<string, string> {
  const folder = dirname(createRequire(import.meta.url).resolve('#feeds/feed.schema.json'));
  const files = readdirSync(folder).filter((file) => file.endsWith(FEED_ENDING));
  return new Map(files.sort().map((file) => [file.slice(0, -FEED_ENDING.length), join(folder, file)]));
}

export function builtInFeedPath(name: string): string | undefined {
  return builtInFeeds().get(name);
}

/** The built-in feeds, and then the named upstreams. */
export function catalog(): CatalogEntry[] {
  const feeds = [...builtInFeeds()].map(([name, path]): CatalogEntry => {
    const { title, cadence, credit } = JSON.parse(readFileSync(path, 'utf8'));
    return { name, kind: 'feed', title, cadence, publisher: credit };
  });
  const upstreams = UPSTREAMS.map(([name, source, title]): CatalogEntry => {
    return { name, kind: 'upstream', title, cadence: 'daily', publisher: BUILT_IN_SOURCES.get(source)?.credit ?? '' };
  });
  return [...feeds, ...upstreams];
}
