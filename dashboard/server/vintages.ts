import { dateOf } from '../../core/calendar.js';
import type { RowStream, Snapshot } from '../../sink/reading/snapshot.js';
import { seriesNamed, spanShown } from './series-facts.js';

const RECENT_DAYS = { daily: 8 * 7, weekly: 26 * 7 };
const COLUMNS = ['edition', 'date', 'value'] as const;

/** A place's recent values in each vintage, which is the last edition to end on a given date. */
export function recentVintages(snapshot: Snapshot, source: string, place: string): RowStream {
  const days = RECENT_DAYS[seriesNamed(snapshot, source).cadence];
  const span = spanShown(snapshot, source);
  if (!span) return { columns: COLUMNS, rows: [] };
  const fromDay = span.lastDay - days + 1;
  const editions = snapshot
    .all<{ id: number }>(
      `SELECT max(id) AS id FROM edition WHERE source = ? AND status = 'done' AND last_date BETWEEN ? AND ?
       GROUP BY last_date ORDER BY 1`,
      [source, dateOf(fromDay), dateOf(span.lastDay)],
    )
    .map(({ id }) => id);
  const stored = snapshot.source(source);
  const rows: Array<[number, string, number]> = [];
  for (const edition of editions) {
    stored.eachValue({ edition, fromDay, places: [place] }, (_, day, value) =>
      rows.push([edition, dateOf(day), value]),
    );
  }
  return { columns: COLUMNS, rows };
}
