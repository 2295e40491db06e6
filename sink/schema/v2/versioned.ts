/** Whether a row held in the edition that `s`, a row of `_shown`, is for. */
const holds = (row: string): string =>
  `${row}.source = s.source AND ${row}.since <= s.edition AND (${row}.until IS NULL OR ${row}.until > s.edition)`;

/** For the table that a view lists. After a CROSS JOIN, SQLite keeps `_shown` as the outer loop. */
export const isShown = (row: string): string => `${row}.shelf = s.shelf AND ${holds(row)}`;

/** For a table in which a view looks up one row, whose shelf may be another than that of the row listed. */
export const isAlsoShown = (row: string): string => `${row}.shelf IN (SELECT shelf FROM _shown) AND ${holds(row)}`;

/** Whether a column of a versioned table holds ids of `_place`, and not names. */
export const isPlaceId = ({ name, type }: { readonly name: string; readonly type: string }): boolean =>
  (name === 'place' || name === 'region') && type === 'INTEGER';

/** The table `_name`, whose rows hold for a span of editions, and the view `_shown_name` of those that are visible. */
export function versioned(name: string, keys: readonly string[], values: readonly string[], period = 'TEXT'): string {
  const columns = ['source INTEGER', 'shelf INTEGER', `period ${period}`, ...keys, 'since INTEGER', 'until INTEGER'];
  const primaryKey = ['source', 'shelf', 'period', ...keys.map((column) => column.split(' ')[0])];
  return `
CREATE TABLE _${name} (
  ${[...columns, ...values].join(', ')},
  PRIMARY KEY (${primaryKey.join(', ')})
) WITHOUT ROWID;
CREATE VIEW _shown_${name} AS
SELECT s.name AS source_name, t.* FROM _shown s CROSS JOIN _${name} t WHERE ${isShown('t')};
`;
}
