import { ROUNDING_ERROR } from '../../core/floating-point.js';
import type { ViewDeclaration } from '../../core/table.js';
import { isAlsoShown, isShown } from './versioned.js';
import { DAY_AVERAGE, DAY_VALUE, WEEKDAYS } from './week-row.js';

/** The 7 days that end on the weekday of `d`: up to it from one week's row, and the rest from the row before. */
const trailingValues = (week: string, weekBefore: string): string[] =>
  WEEKDAYS.map((at) => `CASE WHEN d.weekday >= ${at} THEN ${week}.value${at} ELSE ${weekBefore}.value${at} END`);

const sumOf = (values: readonly string[]): string => `(${values.map((value) => `coalesce(${value}, 0)`).join(' + ')})`;
const countOf = (values: readonly string[]): string =>
  `(${values.map((value) => `CAST(${value} IS NOT NULL AS INTEGER)`).join(' + ')})`;

const [THIS_WEEK, LAST_WEEK] = [trailingValues('w', 'w1'), trailingValues('w1', 'w2')];

const weekBefore = (row: string, days: number): string =>
  `LEFT JOIN _week ${row} ON ${isAlsoShown(row)} AND ${row}.period = w.period - ${days} AND ${row}.place = w.place`;

/** An analysis declares this view, for the places whose populations are a source of their own. */
const BORROWED_POPULATION = 'LEFT JOIN _borrowed_population r ON r.source_name = s.name AND r.place = p.name';

const POPULATION_ON_THE_DAY = `CASE WHEN d.day < f.population_day THEN (
    SELECT population FROM _earlier_population c
    WHERE ${isAlsoShown('c')} AND c.period = '' AND c.place = w.place AND c.next_day > d.day ORDER BY c.next_day LIMIT 1)
  ELSE coalesce(f.population, r.population) END`;

// `_day` comes last, so that a scan looks up the weeks before once for each week, not each day. SQLite can still start
// from a date or a place, but only as long as there is no CROSS JOIN.
const TRAILING_WEEKS = `SELECT s.name AS source, p.name AS place, d.date,
  CASE WHEN e.is_level = 0 THEN ${POPULATION_ON_THE_DAY} END AS population,
  CASE WHEN e.is_level = 1 THEN ${DAY_AVERAGE} ELSE ${sumOf(THIS_WEEK)} END AS week_value,
  CASE WHEN e.cadence = 'daily' AND d.day < e.first_day + 13 THEN NULL
    WHEN e.is_level = 1 THEN 1.0 * ${sumOf(LAST_WEEK)} / nullif(${countOf(LAST_WEEK)}, 0)
    ELSE ${sumOf(LAST_WEEK)} END AS week_before
FROM _shown s JOIN _edition e ON e.id = s.edition JOIN _week w ON ${isShown('w')} ${weekBefore('w1', 7)} ${weekBefore('w2', 14)}
LEFT JOIN _place_fact f ON ${isAlsoShown('f')} AND f.period = '' AND f.place = w.place
JOIN _place p ON p.id = w.place ${BORROWED_POPULATION} JOIN _day d ON d.week = w.period
WHERE ${DAY_VALUE} IS NOT NULL AND (e.cadence = 'weekly' OR d.day >= e.first_day + 6)`;

export const INCIDENCE_VIEWS: readonly ViewDeclaration[] = [
  { name: '_trailing_weeks', sql: TRAILING_WEEKS },
  {
    name: 'incidence',
    meaning: "Each place's last 7 days, per 100,000 inhabitants, and their growth in a week",
    key: ['source', 'date', 'place'],
    // Decimals that cancel, such as 0.1 + 0.2 - 0.3, leave a residue that must not pass for a positive week.
    sql: `SELECT source, place, date, week_value, 100000.0 * week_value / nullif(population, 0) AS per_100k,
      CASE WHEN week_before > ${ROUNDING_ERROR} THEN 100.0 * (week_value - week_before) / week_before END AS growth_pct FROM _trailing_weeks`,
  },
  {
    name: 'place',
    meaning: "Each place's continent and population, and whether it sums others",
    key: ['source', 'place'],
    sql: `SELECT s.name AS source, p.name AS place, f.continent, coalesce(f.population, r.population) AS population, f.is_total
      FROM _shown s CROSS JOIN _place_fact f JOIN _place p ON p.id = f.place ${BORROWED_POPULATION} WHERE ${isShown('f')} AND f.period = ''`,
  },
];
