import { issueCounts, placesOf, sourceStatuses } from '../../sink/reading/overview.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import { PUBLIC_TABLES } from '../../sink/schema/catalog.js';
import type { Overview, PlaceList } from '../api-types.js';

const SUGGESTED_PLACES = 5;

export const emptyOverview = (database: string): Overview => ({
  database,
  sources: [],
  editions: [],
  issues: [],
  tables: [],
});

export function columnsOf(snapshot: Snapshot, table: string): string[] {
  return snapshot.all<{ name: string }>('SELECT name FROM pragma_table_info(?)', [table]).map(({ name }) => name);
}

export function overviewOf(snapshot: Snapshot, database: string): Overview {
  const isSeries = (source: string): boolean =>
    snapshot.all('SELECT 1 FROM moving_average WHERE source = ? LIMIT 1', [source]).length > 0;
  return {
    database,
    sources: sourceStatuses(snapshot).flatMap(({ source, edition, status, first_date, last_date, synthetic }) =>
      edition === null
        ? []
        : [{ source, edition, status, first_date, last_date, synthetic, is_series: isSeries(source) }],
    ),
    editions: snapshot.all(
      `SELECT id, source, origin, published_at, last_date, rows, status, coalesce(revisions, 0) AS revisions
       FROM edition LEFT JOIN (SELECT edition AS id, count(*) AS revisions FROM revision GROUP BY edition) USING (id)
       ORDER BY id`,
    ),
    issues: issueCounts(snapshot),
    tables: PUBLIC_TABLES.map(({ name, meaning }) => ({ name, meaning, columns: columnsOf(snapshot, name) })),
  };
}

export function placeListOf(snapshot: Snapshot, source: string): PlaceList {
  const [{ date }] = snapshot.all<{ date: string | null }>(
    `SELECT coalesce(
       (SELECT max(date) FROM top_increase WHERE source = @source),
       (SELECT max(date) FROM moving_average WHERE source = @source)) AS date`,
    { source },
  );
  const highest = snapshot.all<{ place: string }>(
    `SELECT place FROM moving_average WHERE source = @source AND date BETWEEN date(@date, '-27 days') AND @date
     GROUP BY place ORDER BY sum(value) DESC, place LIMIT ${SUGGESTED_PLACES}`,
    { source, date },
  );
  return { places: placesOf(snapshot, source), latest_date: date, highest: highest.map(({ place }) => place) };
}
