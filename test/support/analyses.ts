import { fileURLToPath } from 'node:url';
import { write } from './files.js';

export const EARS = fileURLToPath(new URL('../../examples/ears.analysis.js', import.meta.url));

/** The example's table, by SQL. */
export const EARS_IN_SQL = `
  SELECT m.source, m.place, m.date, avg(b.value) + 3.090232306167813 * sqrt((sum(b.value * b.value) - sum(b.value) * avg(b.value)) / 6) AS threshold, m.value
  FROM moving_average m JOIN moving_average b ON (b.source, b.place) = (m.source, m.place) AND b.date BETWEEN date(m.date, '-9 days') AND date(m.date, '-3 days')
  GROUP BY 1, 2, 3 HAVING count(*) = 7`;

export const CHANGE_IN_SQL = `SELECT * FROM (
  SELECT source, place, date, value - lag(value) OVER (PARTITION BY source, place ORDER BY date) AS change FROM moving_average)
  WHERE change IS NOT NULL ORDER BY source, place, date`;

/** The file of an analysis with the table `change`. Each option is a piece of its text. */
export function analysisFile(
  {
    table = 'change',
    columns = "{ change: 'real' }",
    row = '({ date: now.date, change: now.value - before.value })',
    more = '',
  } = {},
  folder = undefined,
) {
  const lines = [
    `export default { table: '${table}', description: 'Each value beside the one before', columns: ${columns},`,
    '  perPlace: (values, { rx, place, series }) => values.pipe(rx.pairwise(),',
    `    rx.map(([before, now]) => ${row}), ${more}) };`,
  ];
  return write('my change.analysis.js', lines.join('\n'), folder);
}
