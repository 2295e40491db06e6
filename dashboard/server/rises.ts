import { dayOf } from '../../core/calendar.js';
import { Failure } from '../../core/failure.js';
import { stepsOf } from '../../core/series.js';
import type { RowStream, Snapshot } from '../../sink/reading/snapshot.js';
import { seriesNamed } from './series-facts.js';

/** A date of `top_increase`, or all up to `lastDate`, with the figures that each rise goes from and to: weekly values, or 7-day averages. */
export function risesOf(snapshot: Snapshot, source: string, date: string, lastDate = date): RowStream {
  const { cadence } = seriesNamed(snapshot, source);
  if (Number.isNaN(dayOf(date))) throw new Failure('date must be a day such as 2021-05-30');
  const figureOn = (day: string): string =>
    `(SELECT ${cadence === 'weekly' ? 'value' : 'average'} FROM moving_average
      WHERE source = @source AND date = ${day} AND place = t.place)`;
  // The day before may have no row, so its average is worked back from the increase.
  return snapshot.stream(
    `SELECT date, rank, place, increase_pct, coalesce(before, nullif("to", 0) / (1 + increase_pct / 100)) AS "from", "to"
     FROM (SELECT *, ${figureOn('date(t.date, @stepBack)')} AS before, ${figureOn('t.date')} AS "to"
           FROM top_increase t WHERE source = @source AND date BETWEEN @date AND @lastDate)
     ORDER BY date, rank, place`,
    { source, date, lastDate, stepBack: `-${stepsOf({ cadence }).days} days` },
  );
}
