import type { Day } from '../../core/calendar.js';
import { isShown } from '../schema/versioned.js';
import { WEEKDAYS } from '../schema/week-row.js';
import type { Snapshot } from './snapshot.js';

/** The sum of a source's places on each day that has a value. Adding whole weeks is far quicker than `moving_average`. */
export function dailySums(snapshot: Snapshot, source: string): Map<Day, number> {
  const weeks = snapshot.all<{ monday: Day; [weekday: number]: number | null }>(
    `SELECT w.period AS monday, ${WEEKDAYS.map((weekday) => `sum(w.value${weekday}) AS "${weekday}"`).join(', ')}
     FROM _shown s CROSS JOIN _week w WHERE s.name = ? AND ${isShown('w')} GROUP BY w.period`,
    [source],
  );
  const sums = new Map<Day, number>();
  for (const week of weeks) {
    for (const weekday of WEEKDAYS) {
      const sum = week[weekday];
      if (sum !== null) sums.set(week.monday + weekday, sum);
    }
  }
  return sums;
}
