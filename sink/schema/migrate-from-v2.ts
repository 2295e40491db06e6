import type { Database } from 'better-sqlite3';
import { CATALOG } from './bookkeeping.js';
import { VIEWS_OF_V1 } from './from-v1/set-old-tables-aside.js';

const VIEWS_OF_V2 = [
  ...VIEWS_OF_V1,
  ...['incidence', 'place', 'series', 'nowcast', 'nowcast_score', '_trailing_weeks'],
  ...['week', 'place_fact', 'nowcast', 'nowcast_score', 'issue_line'].map((table) => `_shown_${table}`),
];

/** Format 2 had fixed views and horizons. Its rows stay as they are, and its views are made afresh from their declarations. */
export function migrateFromV2(db: Database, progress: (share: number) => void): void {
  progress(0);
  for (const view of VIEWS_OF_V2) db.exec(`DROP VIEW IF EXISTS ${view}`);
  db.exec(`${CATALOG}
    ALTER TABLE _edition ADD horizon INTEGER;
    ALTER TABLE _edition ADD analyses TEXT;
    UPDATE _edition SET horizon = CASE cadence WHEN 'weekly' THEN 4 ELSE 14 END, analyses = ''`);
}
