import { type Day, dateOf } from '../../core/calendar.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';

export const RECENT_WEEKS = 12;
export const LISTED = 'IN (SELECT value FROM json_each(?))';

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
    const slots = new Map(dates.map((day) => [dateOf(day), RECENT_WEEKS - 1 - Math.floor((lastDay - day) / 7)]));
    // Reading a date whole is quicker than seeking each of its places.
    const lists = wanted.length < places.length ? [[...slots.keys()], wanted] : [[...slots.keys()]];
    const rows = snapshot.all<Week>(
      `SELECT place, date, week_value, per_100k, growth_pct FROM incidence
       WHERE source = ? AND date ${LISTED} ${lists.length > 1 ? `AND place ${LISTED}` : ''}`,
      [source, ...lists.map((list) => JSON.stringify(list))],
    );
    for (const row of rows) {
      const [own, slot = -1] = [weeks.get(row.place), slots.get(row.date)];
      if (!own) continue;
      if (slot >= 0) own.recent[slot] ??= row;
      if (!own.last || row.date > own.last.date) own.last = row;
    }
  };
  const daysBack = (from: Day, count: number, step: number): Day[] =>
    Array.from({ length: count }, (_, at) => from - at * step);

  for (let offset = 0; offset < 7; offset += stepDays) {
    // A daily source has no row until its first week is full.
    const days = daysBack(lastDay - offset, RECENT_WEEKS, 7).filter((day) => day >= firstDay + 7 - stepDays);
    if (days.length > 0) read((own) => own.recent.slice(-days.length).includes(undefined), days);
  }
  const stretch = 7 * RECENT_WEEKS;
  for (let day = lastDay - stretch; day >= firstDay; day -= stretch)
    read((own) => !own.last, daysBack(day, stretch / stepDays, stepDays));
  return weeks;
}
