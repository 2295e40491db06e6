import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { Outlook } from '../api-types.js';

/** A row of the table `outlook`. */
export interface OutlookRow extends Outlook {
  readonly place: string;
  readonly date: string;
  readonly week_value: number | null;
  readonly estimate: number | null;
}

/** By place. */
export function outlooksOf(snapshot: Snapshot, source: string): Map<string, OutlookRow> {
  const rows = snapshot.all<OutlookRow>('SELECT * FROM outlook WHERE source = ?', [source]);
  return new Map(rows.map((row) => [row.place, row]));
}

export function outlookOf(row?: Outlook): Outlook {
  const { trend = null, trend_pct = null, reason = null, percentile = null } = row ?? {};
  return { trend, trend_pct, reason, percentile };
}
