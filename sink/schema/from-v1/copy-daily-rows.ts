import type { Database } from 'better-sqlite3';
import { weekAround } from '../../../core/calendar.js';
import { groupBy } from '../../../core/collections.js';
import type { Cell } from '../../../core/result.js';
import { BulkInsert } from '../../writing/bulk-insert.js';
import { addDaysOfWeek } from '../../writing/week-writer.js';
import { shelfOf } from '../shelves.js';
import { AVERAGES_AT, encodeWeek, FIGURES_PER_WEEK, INCREASES_AT, WEEK_COLUMNS } from '../week-row.js';

interface DailyRow {
  readonly place: number;
  readonly weekday: number;
  readonly since: number;
  readonly until: number | null;
  readonly value: number;
  readonly average: number;
  readonly increase: number | null;
}

const SELECT_WEEK = `
SELECT place, day - @week AS weekday, since, nullif(until, 0) AS until, value, average, increase_pct AS increase
FROM v1_daily WHERE source = @source AND day BETWEEN @week AND @week + 6
  AND until IN (SELECT 0 UNION ALL SELECT id FROM _edition WHERE source = @source)`;

const NEVER = 2 ** 40;

/**
 * Format 1 kept no list of an edition's places, and knew the continents of the steepest ones alone.
 * A place gets a row for each unbroken run of the editions in which it had values.
 */
const PLACE_FACTS = `
WITH spans AS (SELECT DISTINCT source, place, since, coalesce(until, ${NEVER}) AS until FROM _week),
gaps AS (
  SELECT *, since > max(until) OVER (
    PARTITION BY place ORDER BY since, until ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS follows_gap
  FROM spans),
runs AS (SELECT *, total(follows_gap) OVER (PARTITION BY place ORDER BY since, until) AS run FROM gaps)
INSERT INTO _place_fact
SELECT t.source, shelf_of(since, until), '', t.place, since, until,
  (SELECT continent FROM v1_steepest_place s WHERE (s.source, s.until, s.period, s.place) = (t.source, 0, '', p.name)),
  NULL, 0, NULL
FROM (SELECT source, place, min(since) AS since, nullif(max(until), ${NEVER}) AS until FROM runs GROUP BY place, run) t
JOIN _place p ON p.id = t.place`;

/** Gathers the rows of each day into rows of weeks, with a version for each edition that changed any of its days. */
export function copyDailyRows(db: Database, progress: (share: number) => void): void {
  const days = db.prepare('SELECT day FROM v1_day ORDER BY day').pluck().all() as number[];
  const weeks = new Set(days.map((day) => weekAround(day).firstDay));
  for (const week of weeks) addDaysOfWeek(db, week);

  const total = db.prepare('SELECT count(*) FROM v1_daily').pluck().get() as number;
  const select = db.prepare(SELECT_WEEK);
  const insert = new BulkInsert(
    db,
    '_week',
    `(@source, ?, @week, ?, ?, ?, ${Object.keys(WEEK_COLUMNS).map(() => '?')})`,
  );
  let done = 0;
  for (const source of db.prepare('SELECT DISTINCT source FROM _place').pluck().all() as number[]) {
    for (const week of weeks) {
      const rows = select.all({ source, week }) as DailyRow[];
      insert.runRows([...groupBy(rows, (row) => row.place).values()].flatMap(versionsOf), { source, week });
      done += rows.length;
      progress(done / Math.max(1, total));
    }
  }
  db.exec(PLACE_FACTS);
}

/** From all the rows that one place ever had in one week. */
function versionsOf(rows: readonly DailyRow[]): Cell[][] {
  const changes = [...new Set(rows.flatMap(({ since, until }) => (until === null ? [since] : [since, until])))];
  return changes
    .sort((left, right) => left - right)
    .flatMap((since, index) => {
      const held = rows.filter((row) => row.since <= since && (row.until === null || row.until > since));
      if (held.length === 0) return [];
      const figures = new Float64Array(FIGURES_PER_WEEK).fill(Number.NaN);
      for (const { weekday, value, average, increase } of held) {
        figures[weekday] = value;
        figures[AVERAGES_AT + weekday] = average;
        figures[INCREASES_AT + weekday] = increase ?? Number.NaN;
      }
      const until = changes[index + 1] ?? null;
      const cells: Cell[] = [shelfOf(since, until), rows[0].place, since, until];
      encodeWeek(figures, 0, cells, cells.length);
      return [cells];
    });
}
