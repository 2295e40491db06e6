import type { Database } from 'better-sqlite3';
import { parseTimestamp } from '../../core/calendar.js';
import { SOURCE } from '../../core/edition.js';
import { Failure } from '../../core/failure.js';
import { selectValue } from '../prepared.js';
import { refreshShown } from '../schema/versioned.js';

/** `editions` names exactly the ones to show, at most one for each source. */
export type AsOf = { readonly edition: number } | { readonly time: string } | { readonly editions: readonly number[] };

/** These fall back on their first edition, so that history replayed before they were loaded still has rates. */
export const REFERENCE_SOURCES: readonly string[] = [SOURCE.population, SOURCE.vaccineCentres];

/** Each view's SQL. For a user's analysis, whose columns can change, it is the version that applied at the time. */
const VIEWS_AS_THEY_WERE = `
  SELECT name, coalesce((SELECT sql FROM _catalog c WHERE c.name = v.name
    AND since BETWEEN 1 AND (SELECT max(shown_edition) FROM temp._source) ORDER BY since DESC LIMIT 1), sql) AS sql
  FROM main.sqlite_schema v WHERE type = 'view'`;

/** Reads an edition number or a time. A bare date means its end, in UTC. */
export function parseAsOf(text: string): AsOf {
  if (/^\d{1,15}$/.test(text)) return { edition: Number(text) };
  const time = parseTimestamp(text, '23:59:59');
  if (time) return { time };
  throw new Failure(`"${text}" is neither an edition number nor a time such as 2021-05-30 or 2021-05-30T12:00:00Z`);
}

/**
 * Makes a connection show the database as it stood.
 * Every view reads `_source` or `_shown` to learn which editions to show. A temporary table hides the one of the same name,
 * but only from temporary views, so each view gets a temporary copy.
 */
export function rewind(db: Database, asOf: AsOf, joinedTables: readonly string[]): void {
  if ('edition' in asOf) checkEditionNumber(db, asOf.edition);
  const selection = selectionOf(asOf);
  const finished = "SELECT id FROM main._edition WHERE source = s.id AND status = 'done'";

  const definition = "SELECT sql FROM main.sqlite_schema WHERE type = 'table' AND name = ?";
  for (const table of ['_source', '_shown', ...joinedTables]) {
    db.exec(selectValue<string>(db, definition, table).replace(/^CREATE/, 'CREATE TEMP'));
  }
  db.prepare(
    `INSERT INTO temp._source
     SELECT id, name, coalesce(
       (${finished} AND ${selection} LIMIT 1),
       (${finished} AND s.name IN (SELECT value FROM json_each(?)) ORDER BY id LIMIT 1)), NULL
     FROM main._source s`,
  ).run(asOf, JSON.stringify('editions' in asOf ? [] : REFERENCE_SOURCES));
  refreshShown(db);
  // Without statistics, SQLite's planner would take these few rows for a million.
  db.exec('ANALYZE temp._source; ANALYZE temp._shown');

  for (const { name, sql } of db.prepare(VIEWS_AS_THEY_WERE).all() as Array<{ name: string; sql: string }>) {
    const soFar = name === 'edition' ? ' WHERE e.id <= s.shown_edition' : '';
    db.prepare(sql.replace(/^CREATE/, 'CREATE TEMP') + soFar).run();
  }
}

function selectionOf(asOf: AsOf): string {
  if ('editions' in asOf) return `id IN (${asOf.editions})`;
  return 'edition' in asOf
    ? 'id <= @edition ORDER BY id DESC'
    : 'published_at <= @time ORDER BY published_at DESC, id DESC';
}

/** The highest number ever given to an edition, even if its source has been forgotten since; 0 if none. */
export function lastEditionNumber(db: Database): number {
  return selectValue(db, "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = '_edition'");
}

function checkEditionNumber(db: Database, edition: number): void {
  const last = lastEditionNumber(db);
  if (edition >= 1 && edition <= last) return;
  throw new Failure(`there is no edition ${edition}; ${last ? `the last one is ${last}` : 'none has been loaded'}`);
}
