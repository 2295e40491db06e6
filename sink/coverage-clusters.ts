import type { Database } from 'better-sqlite3';
import type { Derivations, RegionCoverage } from '../core/derivations.js';
import { SOURCE } from '../core/edition.js';

export const COVERAGE_SOURCES: readonly string[] = [SOURCE.vaccineSummary, SOURCE.population];
export const COVERAGE_TABLES: readonly string[] = ['_coverage_cluster', '_coverage_fit'];

export function namesCoverageClusters(sql: string): boolean {
  return /coverage_cluster|coverage_fit|cluster_fit/i.test(sql);
}

/** Through a user's view, a statement can read them without naming them. */
export function hasViewOfCoverageClusters(db: Database): boolean {
  const others =
    "SELECT sql FROM main.sqlite_schema WHERE type = 'view' AND name NOT IN ('coverage_cluster', 'cluster_fit')";
  return (db.prepare(others).pluck().all() as string[]).some(namesCoverageClusters);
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
