import { appendFileSync, writeFileSync } from 'node:fs';
import { csvText } from '../../cli/demo/curves.js';
import { dateOf, dayOf } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import { describe, race, ratio, replaying } from '../measure.js';
import type { Workbench } from '../workbench.js';

const FLAGS = '--source own --date day --place place --value cases --continent continent'.split(' ');
/** Enough for the work to outweigh the start of the process. */
const COPIES = 5;

/** The same places over 350 and 3,500 days, as a user's own source. */
export function days(bench: Workbench): void {
  const [place, cases, continent] = ['countriesAndTerritories', 'cases', 'continentExp'].map((name) =>
    bench.column(name),
  );
  const places = groupBy(bench.rows, (row) => row[place]);
  const contenders = [350, 3500].map((length) => {
    const path = bench.path(`own-${length}.csv`);
    const dates = Array.from({ length }, (_, index) => dateOf(dayOf('2010-01-01') + index));
    writeFileSync(path, 'day,place,cases,continent\n');
    for (const [name, own] of places) {
      for (let copy = 1; copy <= COPIES; copy++) {
        const rows = dates.map((date, index) => [
          date,
          `${name} ${copy}`,
          Number(own[index % own.length][cases]) * copy,
          own[0][continent],
        ]);
        appendFileSync(path, csvText(rows));
      }
    }
    return replaying(path, bench.path('days.db'), ...FLAGS);
  });
  const [short, long] = race(contenders, bench.runs);
  console.log(`${places.size * COPIES} places over 350 days: ${describe(short)}`);
  console.log(`over 3,500 days: ${describe(long)}; ${ratio(long.seconds, short.seconds)} the time`);
}
