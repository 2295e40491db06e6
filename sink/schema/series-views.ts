import type { ViewDeclaration } from '../../core/table.js';
import type { StoredTable } from './declared-table.js';
import { isAlsoShown, isShown } from './versioned.js';
import { DAY_AVERAGE, DAY_INCREASE, DAY_VALUE, WEEK_COLUMNS } from './week-row.js';

/**
 * The tables that the sink fills by itself. The first two are the exception to one row for each result: there is a result
 * for every input row, and SQLite's cost is per row, so they are packed by week. See week-row.ts.
 */
export const SERIES_TABLES: readonly StoredTable[] = [
  { name: 'week', isPacked: true, key: ['place'], columns: { place: 'place', ...WEEK_COLUMNS } },
  // The increase is looked up, since a revision changes it far more often than the rank.
  {
    name: 'top_increase',
    isPacked: true,
    key: ['weekday', 'place'],
    columns: { weekday: 'integer', place: 'place', rank: 'integer' },
  },
  // `population` holds from the day `population_day` on, and an earlier one up to its `next_day`.
  {
    name: 'place_fact',
    key: ['place'],
    columns: {
      place: 'place',
      continent: 'text?',
      population: 'number?',
      is_total: 'integer',
      population_day: 'integer?',
    },
  },
  {
    name: 'earlier_population',
    key: ['place', 'next_day'],
    columns: { place: 'place', next_day: 'integer', population: 'number' },
  },
  // A data issue's line is stored apart from its text, since any new row above it changes the line.
  // `nth` tells equal issues of one line apart.
  { name: 'issue_line', key: ['issue', 'line', 'nth'], columns: { issue: 'integer', line: 'integer', nth: 'integer' } },
];

/**
 * SQLite needs NUMERIC, which keeps whole values integers and makes `value = '5'` work as with a column. DuckDB needs DOUBLE,
 * since its NUMERIC rounds and overflows. No one name means both, but comments nest only in DuckDB, so each reads its own.
 */
const VALUE_TYPE = '/* /* */ NUMERIC -- */ DOUBLE\n';

export const SERIES_VIEWS: readonly ViewDeclaration[] = [
  {
    name: 'moving_average',
    meaning: "Each place's value, its 7-day average and that average's increase",
    key: ['source', 'date', 'place'],
    sql: `SELECT s.name AS source, p.name AS place, d.date,
        CAST(${DAY_VALUE} AS ${VALUE_TYPE}) AS value, ${DAY_AVERAGE} AS average, ${DAY_INCREASE} AS increase_pct
      FROM _shown s CROSS JOIN _week w JOIN _day d ON d.week = w.period JOIN _place p ON p.id = w.place
      WHERE ${isShown('w')} AND ${DAY_VALUE} IS NOT NULL`,
  },
  {
    name: 'top_increase',
    meaning: "Each day's ten fastest-rising 7-day averages",
    key: ['source', 'date', 'place'],
    order: 'source, date, rank, place',
    sql: `SELECT s.name AS source, d.date, t.rank, p.name AS place, ${DAY_INCREASE} AS increase_pct
      FROM _shown s CROSS JOIN _top_increase t JOIN _day d ON d.week = t.period AND d.weekday = t.weekday
      JOIN _place p ON p.id = t.place CROSS JOIN _week w
      WHERE ${isShown('t')} AND ${isAlsoShown('w')} AND w.period = t.period AND w.place = t.place`,
  },
];
