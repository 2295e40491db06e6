import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { seededRandom } from '../../cli/demo/random.js';
import { dateOf, dayOf, MS_PER_DAY } from '../../core/calendar.js';
import { grouped } from '../../core/wording.js';
import { repositoryOf, walking } from '../histories.js';
import { WEEKLY } from '../history-shapes.js';
import { describe, race, ratio, replaying } from '../measure.js';
import type { Workbench } from '../workbench.js';

const HUB = { versions: 83, places: 53, firstWeek: dayOf('2024-11-09') };
const HUB_FLAGS =
  '--source hub --edition-column as_of --date week --place place --value value --where target=admissions';
const LIST = { cases: 1_000_000, days: 365, places: 100, firstDay: dayOf('2024-01-01'), meanDelay: 5 };
const LIST_FLAGS = '--source cases --date onset --report-date reported --place place --count';

/** Editions from a hub's Parquet file, beside a history in git; and from a long line list. */
export function versions(bench: Workbench): void {
  const db = bench.path('versions.db');
  const { hub: real, history } = bench.options;
  const hub = real
    ? walking(real.split(' '), db)
    : replaying(hubFile(bench.path('hub.parquet')), db, ...HUB_FLAGS.split(' '));
  const commits = history?.[0].split(' ') ?? repositoryOf(bench.path('history-1.git'), WEEKLY);
  const [fromColumn, fromGit] = race([hub, walking(commits, db)], bench.runs);
  console.log(`${real ?? `${HUB.versions} versions in a generated Parquet file`}\n  ${describe(fromColumn)}`);
  console.log(
    `  ${ratio(fromColumn.seconds, fromGit.seconds)} the time of history (${history?.[0] ?? WEEKLY.description}): ${describe(fromGit)}`,
  );

  const [fromList] = race(
    [replaying(lineListFile(bench.path('line-list.csv')), db, ...LIST_FLAGS.split(' '))],
    bench.runs,
  );
  console.log(
    `${grouped(LIST.cases)} cases over ${LIST.days} report days and ${LIST.places} places\n  ${describe(fromList)}`,
  );
}

/** As in CDC's hubs, each version is a whole snapshot, and most rows are of a second target with a longer past. */
function hubFile(path: string): string {
  if (existsSync(path)) return path;
  const random = seededRandom(1);
  const rows: Array<[Date, Date, string, string, number]> = [];
  const dateAfter = (days: number): Date => new Date((HUB.firstWeek + days) * MS_PER_DAY);
  for (const [target, first] of [
    ['visits', -69],
    ['admissions', 0],
  ] as const) {
    for (let week = first; week < HUB.versions + 6; week++) {
      for (let place = 0; place < HUB.places; place++) {
        const settled = (1 + place) * (12 + 10 * Math.sin(week / 8)) * (0.9 + 0.2 * random());
        for (let latest = Math.max(week, 6); latest < HUB.versions + 6; latest++) {
          const value = Math.round(settled * (1 - 0.2 / 2 ** (latest - week)));
          rows.push([dateAfter(7 * latest + 4), dateAfter(7 * week), `P${place}`, target, value]);
        }
      }
    }
  }
  const columnData = ['as_of', 'week', 'place', 'target', 'value'].map((name, at) => ({
    name,
    data: rows.map((row) => row[at]),
  }));
  writeFileSync(path, new Uint8Array(parquetWriteBuffer({ columnData })));
  return path;
}

/** In no order, as a database exports it. */
function lineListFile(path: string): string {
  if (existsSync(path)) return path;
  const random = seededRandom(2);
  writeFileSync(path, 'id,onset,reported,place\n');
  for (let first = 0; first < LIST.cases; first += 10_000) {
    const lines = Array.from({ length: 10_000 }, (_, index) => {
      const reported = Math.floor(random() * LIST.days);
      const onset = Math.max(0, reported + Math.ceil(LIST.meanDelay * Math.log(1 - random())));
      return `${first + index},${dateOf(LIST.firstDay + onset)},${dateOf(LIST.firstDay + reported)},P${Math.floor(random() * LIST.places)}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
  return path;
}
