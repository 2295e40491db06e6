import { dateOf } from '../../core/calendar.js';
import type { RowStream, Snapshot } from '../../sink/reading/snapshot.js';
import { vintagesOf } from '../../sink/reading/vintages.js';
import { seriesNamed, spanShown } from './series-facts.js';

const RECENT_DAYS = { daily: 8 * 7, weekly: 26 * 7 };
const COLUMNS = ['edition', 'date', 'value'] as const;

/** A place's recent values in each vintage, which is the last edition to end on a given date. */
export function recentVintages(snapshot: Snapshot, source: string, place: string): RowStream {
  const days = RECENT_DAYS[seriesNamed(snapshot, source).cadence];
  const span = spanShown(snapshot, source);
  if (!span) return { columns: COLUMNS, rows: [] };
  const [firstDate, lastDate] = [span.lastDay - days + 1, span.lastDay].map(dateOf);
  const editions = snapshot
    .all<{ id: number }>(
      `SELECT max(id) AS id FROM edition WHERE source = ? AND status = 'done' AND last_date BETWEEN ? AND ?
       GROUP BY last_date ORDER BY 1`,
      [source, firstDate, lastDate],
    )
    .map(({ id }) => id);
  const rows = vintagesOf(snapshot, { source, place, editions, firstDate });
  return { columns: COLUMNS, rows: rows.map((row) => COLUMNS.map((column) => row[column])) };
}
