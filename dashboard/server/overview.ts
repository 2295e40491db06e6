import { BUILT_IN_SOURCES } from '../../core/built-in-sources.js';
import { isLive } from '../../core/live.js';
import { catalog } from '../../producer/fetching/feeds/catalog.js';
import { issueCounts, placesOf, sourceStatuses } from '../../sink/reading/overview.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { Overview, PlaceList, SeriesFacts, SourceSummary } from '../api-types.js';
import { lastDateRanked, seriesFacts } from './series-facts.js';

const SUGGESTED_PLACES = 5;

const feeds = (): Overview['feeds'] =>
  catalog().map(({ name, title, publisher }) => ({ name, title, credit: publisher }));

export const emptyOverview = (database: string): Overview => ({
  database,
  sources: [],
  editions: [],
  issues: [],
  tables: [],
  feeds: feeds(),
});

/** The type of a computed column is empty. */
export function columnsOf(snapshot: Snapshot, table: string): Array<{ name: string; type: string }> {
  return snapshot.all('SELECT name, type FROM pragma_table_info(?)', [table]);
}

/** A source that is no series has no row in `series`, but is recognised by its header. */
function builtInFacts(source: string): SeriesFacts {
  const { title = null, unit = null, credit = null } = BUILT_IN_SOURCES.get(source) ?? {};
  return { title, unit, cadence: 'daily', is_level: 0, credit };
}

export function sourcesOf(snapshot: Snapshot): SourceSummary[] {
  return sourceStatuses(snapshot).flatMap(
    ({ source, edition, editions, status, published_at, first_date, last_date, synthetic }) => {
      if (edition === null || published_at === null) return [];
      const has = (table: string, condition = 'TRUE'): boolean =>
        snapshot.all(`SELECT 1 FROM ${table} WHERE source = ? AND ${condition} LIMIT 1`, [source]).length > 0;
      return {
        ...{ source, edition, editions, status, published_at, first_date, last_date, synthetic },
        ...(seriesFacts(snapshot, source) ?? builtInFacts(source)),
        is_series: has('moving_average'),
        is_live: isLive(source),
        has_population: has('place', 'population > 0'),
        has_continents: has('continent_week'),
      };
    },
  );
}

export function overviewOf(snapshot: Snapshot, database: string): Overview {
  return {
    database,
    sources: sourcesOf(snapshot),
    editions: snapshot.all(
      'SELECT id, source, origin, published_at, last_date, rows, status, revisions FROM edition ORDER BY id',
    ),
    issues: issueCounts(snapshot),
    tables: snapshot.tables.map(({ name, meaning }) => ({
      name,
      meaning,
      columns: columnsOf(snapshot, name).map((column) => column.name),
    })),
    feeds: feeds(),
  };
}

export function placeListOf(snapshot: Snapshot, source: string): PlaceList {
  const date = lastDateRanked(snapshot, source);
  const highest = snapshot.all<{ place: string }>(
    `SELECT place FROM moving_average WHERE source = @source AND date BETWEEN date(@date, '-27 days') AND @date
     GROUP BY place
     ORDER BY place IN (SELECT place FROM place WHERE source = @source AND is_total), sum(value) DESC, place LIMIT ${SUGGESTED_PLACES}`,
    { source, date },
  );
  return { places: placesOf(snapshot, source), latest_date: date, highest: highest.map(({ place }) => place) };
}
