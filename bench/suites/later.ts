import { copyFileSync } from 'node:fs';
import { dateOf, dayFromParts } from '../../core/calendar.js';
import { describe, measure, race, ratio, replaying } from '../measure.js';
import type { Workbench } from '../workbench.js';

const REVISED_DAYS = 14;

/** At 100×, an edition that adds a day and revises the last 14, beside a fresh replay of it. */
export function later(bench: Workbench): void {
  const [year, month, day, cases] = ['year', 'month', 'day', 'cases'].map((name) => bench.column(name));
  const dayIn = (row: readonly string[]): number =>
    dayFromParts(Number(row[year]), Number(row[month]), Number(row[day]));
  const lastDay = bench.rows.reduce((last, row) => Math.max(last, dayIn(row)), 0);
  const [newYear, newMonth, newDay] = dateOf(lastDay + 1).split('-');
  const next = bench.multiple(100, 'later', (row) => {
    if (dayIn(row) <= lastDay - REVISED_DAYS) return [row];
    const revised = row.with(cases, String(Number(row[cases]) + 1));
    return dayIn(row) < lastDay
      ? [revised]
      : [row.with(year, newYear).with(month, newMonth).with(day, newDay), revised];
  });

  const [first, onTop, fresh] = ['first.db', 'on-top.db', 'fresh.db'].map((name) => bench.path(name));
  measure(replaying(bench.multiple(100), first));
  const contenders = [{ ...replaying(next, onTop), prepare: () => copyFileSync(first, onTop) }, replaying(next, fresh)];
  const [asLater, asFirst] = race(contenders, bench.runs);
  console.log(`${describe(asLater)}; ${ratio(asLater.seconds, asFirst.seconds)} a fresh replay (${describe(asFirst)})`);
}
