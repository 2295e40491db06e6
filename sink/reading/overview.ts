import type { Snapshot } from './snapshot.js';

export interface SourceStatus {
  readonly source: string;
  /** The edition shown, which is null if none was ever finished. */
  readonly edition: number | null;
  readonly editions: number;
  readonly status: string;
  readonly published_at: string | null;
  readonly first_date: string | null;
  readonly last_date: string | null;
  readonly rows: number | null;
  readonly synthetic: number;
  readonly title: string | null;
  readonly unit: string | null;
  readonly cadence: string | null;
  readonly credit: string | null;
}

export interface IssueCount {
  readonly source: string;
  readonly kind: string;
  readonly count: number;
}

export function sourceStatuses(snapshot: Snapshot): SourceStatus[] {
  return snapshot.all(
    `SELECT s.name AS source, e.id AS edition,
       (SELECT count(*) FROM edition WHERE source = s.name AND status = 'done') AS editions,
       CASE WHEN EXISTS (SELECT 1 FROM edition WHERE source = s.name AND status = 'loading') THEN 'loading'
         ELSE coalesce(e.status, 'abandoned') END AS status,
       e.published_at, e.first_date, e.last_date, e.rows, e.title, e.unit, e.cadence, e.credit,
       EXISTS (SELECT 1 FROM _edition WHERE source = s.id AND id = coalesce(e.id, id) AND synthetic) AS synthetic
     FROM _source s LEFT JOIN _edition e ON e.id = s.shown_edition ORDER BY s.name`,
  );
}

export function issueCounts(snapshot: Snapshot): IssueCount[] {
  return snapshot.all('SELECT source, kind, count(*) AS count FROM data_issue GROUP BY 1, 2 ORDER BY 1, 2');
}

/** The names of the places that a source has ever had, in order. */
export function placesOf(snapshot: Snapshot, source: string): string[] {
  const sql = 'SELECT p.name FROM _place p JOIN _source s ON s.id = p.source WHERE s.name = ? ORDER BY p.name';
  return snapshot.all<{ name: string }>(sql, [source]).map(({ name }) => name);
}
