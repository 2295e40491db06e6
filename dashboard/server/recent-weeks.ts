import { type Day, dateOf, dayOf } from '../../core/calendar.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';

const RECENT_WEEKS = 12;
const LISTED = 'IN (SELECT value FROM json_each(?))';

/** A row of the table `incidence`. */
export interface Week {
  readonly place: string;
  readonly date: string;
  readonly week_value: number;
  readonly per_100k: number | null;
  readonly growth_pct: number | null;
}

export interface PlaceWeeks {
  /** Its last row in each of the source's last weeks, oldest first. */
  readonly recent: Array<Week | undefined>;
  last?: Week;
}

interface Question {
  readonly source: string;
  readonly places: readonly string[];
  readonly firstDay: Day;
  readonly lastDay: Day;
  readonly stepDays: number;
}

/** Reads one row a week, and looks further back only for the places that lack one. That keeps thousands of them quick. */
export function recentWeeks(snapshot: Snapshot, question: Question): Map<string, PlaceWeeks> {
  const { source, places, firstDay, lastDay, stepDays } = question;
  const weeks = new Map<string, PlaceWeeks>(
    places.map((place) => [place, { recent: Array(RECENT_WEEKS).fill(undefined) }]),
  );
  const read = (lacks: (own: PlaceWeeks) => boolean, dates: readonly Day[]): void => {
    const wanted = [...weeks].filter(([, own]) => lacks(own)).map(([place]) => place);
    if (wanted.length === 0) return;
    const rows = snapshot.all<Week>(
      `SELECT place, date, week_value, per_100k, growth_pct FROM incidence
       WHERE source = ? AND date ${LISTED} AND place ${LISTED}`,
      [source, JSON.stringify(dates.map(dateOf)), JSON.stringify(wanted)],
    );
    for (const row of rows) {
      const own = weeks.get(row.place) as PlaceWeeks;
      const slot = RECENT_WEEKS - 1 - Math.floor((lastDay - dayOf(row.date)) / 7);
      if (slot >= 0) own.recent[slot] ??= row;
      if (!own.last || row.date > own.last.date) own.last = row;
    }
  };
  const daysBack = (from: Day, count: number, step: number): Day[] =>
    Array.from({ length: count }, (_, at) => from - at * step);

  for (let offset = 0; offset < 7; offset += stepDays)
    read((own) => own.recent.includes(undefined), daysBack(lastDay - offset, RECENT_WEEKS, 7));
  const stretch = 7 * RECENT_WEEKS;
  for (let day = lastDay - stretch; day >= firstDay; day -= stretch)
    read((own) => !own.last, daysBack(day, stretch / stepDays, stepDays));
  return weeks;
}
