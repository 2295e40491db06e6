import type { Database } from 'better-sqlite3';
import type { CellType, TableDeclaration, ViewDeclaration } from '../../core/table.js';
import { isShown } from './versioned.js';

/** `isPacked` marks the sink's own tables whose period is the day number of a Monday. */
export type StoredTable = TableDeclaration & { readonly isPacked?: boolean };

const SQL_TYPES: Readonly<Record<CellType, string>> = {
  integer: 'INTEGER',
  real: 'REAL',
  number: 'NUMERIC',
  text: 'TEXT',
  place: 'INTEGER',
};

/** The key columns, and then the others. */
export function storedColumns(table: TableDeclaration): Array<{ name: string; type: CellType }> {
  const { key, columns, unstored = [], period } = table;
  const names = [...new Set([...key, ...Object.keys(columns)])].filter((name) => !unstored.includes(name));
  const own = names.map((name) => ({ name, type: columns[name].replace('?', '') as CellType }));
  return period ? [...own, { name: 'closed', type: 'integer' }] : own;
}

/** Makes the table if the database lacks it, and adds any column that it lacks. A versioned one keeps every edition's rows. */
export function ensureTable(db: Database, table: StoredTable, isVersioned = true): void {
  const name = `_${table.name}`;
  const columns = storedColumns(table).map(({ name, type }) => ({ name, sql: `"${name}" ${SQL_TYPES[type]}` }));
  const present = db.prepare('SELECT name FROM pragma_table_info(?)').pluck().all(name);
  if (present.length > 0) {
    for (const column of columns) if (!present.includes(column.name)) db.exec(`ALTER TABLE ${name} ADD ${column.sql}`);
    return;
  }
  const parts = [`period ${table.isPacked ? 'INTEGER' : 'TEXT'}`, ...columns.map(({ sql }) => sql)];
  const key = [...(isVersioned ? ['source', 'shelf'] : []), 'period', ...table.key.map((column) => `"${column}"`)];
  if (isVersioned) {
    parts.splice(1 + table.key.length, 0, 'since INTEGER', 'until INTEGER');
    parts.unshift('source INTEGER', 'shelf INTEGER');
  }
  db.exec(`CREATE TABLE ${name} (${parts.join(', ')}, PRIMARY KEY (${key.join(', ')})) WITHOUT ROWID`);
  if (!isVersioned) return;
  // Statistics for the planner, as in bookkeeping.ts. The huge total stops SQLite from building an index over all of history.
  const rows =
    table.isPacked && table.key.length === 1
      ? '30000 30000 200 1'
      : `10000 10000 ${['1', '100 1', '100 25 1'][table.key.length] ?? '100 25 5 1'}`;
  db.exec(
    `INSERT INTO sqlite_stat1 VALUES ('${name}', '${name}', '1000000000 ${rows} noskipscan'); ANALYZE sqlite_schema`,
  );
}

/** The table's rows in the editions that are shown. */
export function shownView({ name }: TableDeclaration): ViewDeclaration {
  return {
    name: `_shown_${name}`,
    sql: `SELECT s.name AS source_name, t.* FROM _shown s CROSS JOIN _${name} t WHERE ${isShown('t')}`,
  };
}

/** The view of a table that has a meaning: its rows as they are, with names for the ids. */
export function publicView(table: TableDeclaration, isVersioned = true): ViewDeclaration {
  const { name, meaning, period, hasOneSource } = table;
  const names = [...Object.keys(table.columns), ...(period ? ['closed'] : [])];
  const places = names.filter((column) => table.columns[column] === 'place');
  const cells = [
    ...(hasOneSource ? [] : ['t.source_name AS source']),
    ...(period ? [`t.period AS ${period}`] : []),
    ...names.map((column) => (places.includes(column) ? `_${column}.name AS ${column}` : `t."${column}"`)),
  ];
  const joins = places.map((column) => ` JOIN _place AS _${column} ON _${column}.id = t.${column}`).join('');
  const key = [...(hasOneSource ? [] : ['source']), ...(period ? [period] : []), ...table.key];
  const sql = `SELECT ${cells.join(', ')} FROM ${isVersioned ? '_shown' : ''}_${name} t${joins}`;
  return { name, meaning, key, sql };
}
