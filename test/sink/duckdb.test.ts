import { DuckDBInstance } from '@duckdb/node-api';
import { expect, it } from 'vitest';
import { selectAll } from '../../sink/schema/catalog.js';
import { load, select } from '../support/database.js';
import { sampleFolder } from '../support/files.js';
import { lateReports, loadEditions } from '../support/late-reports.js';
import { PUBLIC_TABLES } from '../support/tables.js';

const rounded = (rows) =>
  rows.map((row) =>
    Object.values(row)
      .map((cell) => (cell === null || typeof cell === 'string' ? cell : Number(cell).toPrecision(10)))
      .join('|'),
  );

it('has only views that DuckDB parses, and to which it gives the same rows', async () => {
  const db = await load(sampleFolder());
  await loadEditions(lateReports({ editions: 14, cadence: 'weekly' }), { db });
  const duck = await (await DuckDBInstance.create()).connect();
  const objects = (type) =>
    select(db, "SELECT name, sql FROM sqlite_schema WHERE type = ? AND name NOT LIKE 'sqlite%'", type);

  // The types are those that DuckDB's extension for SQLite gives the columns.
  const TYPES = { INTEGER: ['BIGINT', 'appendBigInt', BigInt], TEXT: ['VARCHAR', 'appendVarchar', String] };
  for (const { name } of objects('table')) {
    const columns = select(db, 'SELECT name, type FROM pragma_table_info(?)', name);
    const types = columns.map(({ type }) => TYPES[type] ?? ['DOUBLE', 'appendDouble', Number]);
    await duck.run(`CREATE TABLE ${name} (${columns.map((column, at) => `"${column.name}" ${types[at][0]}`)})`);
    const appender = await duck.createAppender(name);
    for (const row of select(db, `SELECT * FROM ${name}`)) {
      for (const [at, cell] of Object.values(row).entries()) {
        if (cell === null) appender.appendNull();
        else appender[types[at][1]](types[at][2](cell));
      }
      appender.endRow();
    }
    appender.closeSync();
  }
  // Unlike its extension, DuckDB itself needs a view's parts before the view.
  const views = new Map(objects('view').map(({ name, sql }) => [name, sql]));
  const create = async (name) => {
    const sql = views.get(name);
    if (!views.delete(name)) return;
    for (const [, part] of sql.matchAll(/(?:FROM|JOIN|,) (\w+)/g)) await create(part);
    await duck.run(sql);
  };
  for (const name of [...views.keys()]) await create(name);
  const squares = 'SELECT sum(value * value) AS sum FROM moving_average';
  expect((await duck.runAndReadAll(squares)).getRowObjects()).toEqual(select(db, squares));
  for (const table of PUBLIC_TABLES.map((view) => ({ order: view.key, ...view }))) {
    const theirs = (await duck.runAndReadAll(selectAll(table))).getRowObjects();
    expect(theirs, table.name).not.toHaveLength(0);
    expect(rounded(theirs).sort().join('\n'), table.name).toBe(
      rounded(select(db, selectAll(table)))
        .sort()
        .join('\n'),
    );
  }
});
