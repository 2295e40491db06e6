import { dayOf, type Span } from '../../core/calendar.js';
import { Failure } from '../../core/failure.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { SeriesFacts } from '../api-types.js';

export function seriesFacts(snapshot: Snapshot, source: string): SeriesFacts | undefined {
  return snapshot.all<SeriesFacts>('SELECT title, unit, cadence, is_level, credit FROM series WHERE source = ?', [
    source,
  ])[0];
}

export function seriesNamed(snapshot: Snapshot, source: string): SeriesFacts {
  const facts = seriesFacts(snapshot, source);
  if (!facts) throw new Failure(`there is no series named "${source}"; the table series lists them`);
  return facts;
}

/** Looks near the source's end first, since `max(date)` over a view would read every row. */
export function lastDateRanked(snapshot: Snapshot, source: string): string | null {
  return snapshot.all<{ date: string | null }>(
    `SELECT coalesce(
       (SELECT max(date) FROM top_increase WHERE source = @source
          AND date >= (SELECT date(max(last_date), '-14 days') FROM edition WHERE source = @source)),
       (SELECT max(date) FROM top_increase WHERE source = @source),
       (SELECT max(date) FROM moving_average WHERE source = @source)) AS date`,
    { source },
  )[0].date;
}

/** A first edition shows while it is replayed, and has not reached its own last date then. */
export function spanShown(snapshot: Snapshot, source: string): Span | undefined {
  const [{ first_date, last_date, status }] = snapshot.all<
    Record<'first_date' | 'last_date' | 'status', string | null>
  >(
    "SELECT first_date, last_date, status FROM edition WHERE source = ? ORDER BY status = 'done' DESC, id DESC LIMIT 1",
    [source],
  );
  const lastDate = status === 'done' ? last_date : lastDateRanked(snapshot, source);
  return first_date && lastDate ? { firstDay: dayOf(first_date), lastDay: dayOf(lastDate) } : undefined;
}
