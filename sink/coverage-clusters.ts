import type { Database } from 'better-sqlite3';
import type { Derivations, RegionCoverage } from '../core/derivations.js';
import { SOURCE } from '../core/edition.js';
import { prepared } from './prepared.js';

export const COVERAGE_SOURCES: readonly string[] = [SOURCE.vaccineSummary, SOURCE.population];
export const COVERAGE_TABLES: readonly string[] = ['_coverage_cluster', '_coverage_fit'];

const NAMES_CLUSTERS = /coverage_cluster|coverage_fit|cluster_fit/i;

/** Whether the statement names them, or the user has a view that does. */
export function mayReadCoverageClusters(db: Database, sql: string): boolean {
  const otherViews = prepared(
    db,
    "SELECT sql FROM main.sqlite_schema WHERE type = 'view' AND name NOT IN ('coverage_cluster', 'cluster_fit')",
  );
  return [sql, ...(otherViews.pluck().all() as string[])].some((text) => NAMES_CLUSTERS.test(text));
}

/** Clusters the coverage of the editions that the connection shows, in place of the clusters it holds. */
export function rebuildCoverageClusters(db: Database, derivations: Derivations): void {
  const coverage = db
    .prepare(
      `SELECT month, region, doses_per_100, closed FROM coverage_forecast
       WHERE doses_per_100 IS NOT NULL ORDER BY month, region`,
    )
    .all() as RegionCoverage[];
  for (const table of COVERAGE_TABLES) db.exec(`DELETE FROM ${table}`);

  const windows = derivations.coverageClusters(coverage);
  for (const table of COVERAGE_TABLES) {
    const columns = (db.pragma(`table_info(${table})`) as Array<{ name: string }>).map(({ name }) => `@${name}`);
    const insert = db.prepare(`INSERT INTO ${table} VALUES (${columns.join(', ')})`);
    for (const { period, closed, rows } of windows.filter((window) => `_${window.table}` === table)) {
      for (const row of rows) insert.run({ period, closed: closed ? 1 : 0, ...row });
    }
  }
}
