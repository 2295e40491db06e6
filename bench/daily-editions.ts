import { csvText } from '../cli/demo/curves.js';
import { seededRandom } from '../cli/demo/random.js';
import { dateOf, dayOf } from '../core/calendar.js';
import type { Workbench } from './workbench.js';

export const EDITIONS = 100;
const REVISED_SHARE = 0.02;

/** Each edition adds a day, and revises rows anywhere in the past. */
export function* dailyEditions(bench: Workbench): Generator<string> {
  const [day, month, year, cases] = ['day', 'month', 'year', 'cases'].map((name) => bench.column(name));
  const random = seededRandom(EDITIONS);
  const rows = bench.rows.map((row) => [...row]);
  const dayIn = (row: readonly string[]): number =>
    dayOf(`${row[year]}-${row[month].padStart(2, '0')}-${row[day].padStart(2, '0')}`);
  const lastDay = rows.reduce((last, row) => Math.max(last, dayIn(row)), 0);
  const lastRows = rows.filter((row) => dayIn(row) === lastDay);
  for (let edition = 1; edition <= EDITIONS; edition++) {
    yield csvText([bench.header, ...rows]);
    for (const row of rows)
      if (random() < REVISED_SHARE) row[cases] = String(Number(row[cases]) + 1 + Math.floor(9 * random()));
    const [newYear, newMonth, newDay] = dateOf(lastDay + edition).split('-');
    rows.push(...lastRows.map((row) => row.with(day, newDay).with(month, newMonth).with(year, newYear)));
  }
}
