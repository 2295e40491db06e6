import type { StoredResults } from '../../core/derivation.js';
import { type RowIn, resultTable } from '../result-table.js';

export const estimateTable = resultTable({
  name: 'nowcast',
  key: ['place', 'lag'],
  columns: {
    place: 'place',
    lag: 'integer',
    day: 'integer',
    reported: 'number',
    estimate: 'number',
    low: 'number?',
    high: 'number?',
  },
});

/** Sums over the estimates of one place and lag whose values have settled. */
export const scoreTable = resultTable({
  name: 'nowcast_score',
  key: ['place', 'lag'],
  columns: {
    ...{ place: 'place', lag: 'integer', cases: 'integer', bands: 'integer', covered: 'integer' },
    ...{ settled: 'number', reported_error: 'number', estimate_error: 'number', interval_score: 'number?' },
  },
});

export type Estimate = RowIn<typeof estimateTable>;
export type Score = RowIn<typeof scoreTable>;

/** `compute` is for the edition that is ending, whose estimates are not stored yet. */
export function estimatesOf(
  stored: StoredResults,
  edition: number,
  compute = () => stored.rows(estimateTable, edition),
): Estimate[] {
  return stored.cached(`estimates of ${edition}`, compute);
}

export const NOWCAST_VIEWS = [
  {
    name: 'nowcast',
    meaning: 'Where each of the latest values is expected to settle, with an 80% band',
    key: ['source', 'place', 'date'],
    sql: `SELECT source_name AS source, p.name AS place, d.date, lag, reported, estimate, low, high
      FROM _shown_nowcast t JOIN _place p ON p.id = t.place JOIN _day d ON d.day = t.day`,
  },
  {
    name: 'nowcast_score',
    meaning: 'How near past nowcasts came, beside the values as first reported',
    key: ['source', 'place', 'lag'],
    sql: `SELECT source_name AS source, p.name AS place, lag, cases,
        100.0 * reported_error / nullif(settled, 0) AS reported_error_pct,
        100.0 * estimate_error / nullif(settled, 0) AS estimate_error_pct, 100.0 * covered / nullif(bands, 0) AS covered_pct,
        100.0 * interval_score / nullif(settled, 0) AS interval_score_pct
      FROM _shown_nowcast_score t JOIN _place p ON p.id = t.place`,
  },
];
