import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { query, replay } from '../../library/index.js';
import { load, select, value } from '../support/database.js';
import { ecdc, newDb, sampleFolder, write } from '../support/files.js';
import { fixtureContents } from '../support/fixture-contents.js';
import { hasSqliteShell } from '../support/prerequisites.js';
import { PUBLIC_TABLES } from '../support/tables.js';

function sqlite(path, sql) {
  new Sqlite(path).exec(sql).close();
  return path;
}

it.each([
  ["someone else's SQLite file", async () => sqlite(newDb(), 'CREATE TABLE mine (x)'), /not an epistream database/],
  [
    'the same in WAL mode',
    async () => sqlite(newDb(), 'PRAGMA journal_mode = WAL; CREATE TABLE mine (x)'),
    /not an epistream database/,
  ],
  ['a file that is no database', async () => write('notes.db', 'a text that is precious'), /not an epistream database/],
  [
    'a newer database',
    async () => sqlite(await load(write('e.csv', ecdc())), 'PRAGMA user_version = 99'),
    /newer epistream/,
  ],
])('refuses %s untouched', async (_, make, message) => {
  const db = await make();
  const state = () => [readFileSync(db, 'base64'), readdirSync(dirname(db))];
  const before = state();
  await expect(replay(write('e.csv', ecdc(2)), { db })).rejects.toThrow(message);
  expect(state()).toEqual(before);
  await expect(query('edition', { db })).rejects.toThrow(message);
});

describe.each([1, 2])('a database of format %i', (format) => {
  const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);
  function copy() {
    const db = newDb();
    copyFileSync(fixture(`schema-${format}.db`), db);
    return db;
  }

  it('opens whole: every table, now and as of every edition', async () => {
    const recorded = JSON.parse(readFileSync(fixture(`schema-${format}.json`), 'utf8'));
    expect(await fixtureContents(copy(), recorded.columns)).toEqual(recorded.contents);
  });

  it("has the coverage clusters of the past under a user's view of them", async () => {
    const db = sqlite(copy(), 'CREATE VIEW mine AS SELECT * FROM coverage_cluster');
    const past = await query('SELECT * FROM coverage_cluster', { db, asOf: '2100-01-01' });
    expect(past).not.toEqual([]);
    expect(await query('SELECT * FROM mine', { db, asOf: '2100-01-01' })).toEqual(past);
  });

  it('takes a further edition', async () => {
    const [db, file] = [copy(), write('e.csv', ecdc(3))];
    await load(file, { db });
    const ecdcRows = (path) =>
      query("SELECT * FROM moving_average WHERE source = 'ecdc' ORDER BY place, date", { db: path });
    expect(await ecdcRows(db)).toEqual(await ecdcRows(await load(file)));
  });

  it('ends up with the schema of a new database', async () => {
    const db = copy();
    await query('edition', { db });
    const columns = '(SELECT group_concat(name || type || pk) FROM pragma_table_info(s.name))';
    const schema = (path) => [
      select(path, `SELECT name, iif(type = 'table', ${columns}, sql) FROM sqlite_schema s ORDER BY name`),
      select(path, 'SELECT * FROM sqlite_stat1 ORDER BY 1, 2'),
    ];
    expect(schema(db)).toEqual(schema(await load(write('e.csv', ecdc()))));
  });
});

describe.runIf(hasSqliteShell)('a stock sqlite3 shell', () => {
  it('reads every table, and seeks to the rows of one place or date, as the library does as of an edition', async () => {
    const db = await load(sampleFolder());
    const shell = (sql) => execFileSync('sqlite3', [db, sql], { encoding: 'utf8' }).trim();
    for (const { name } of PUBLIC_TABLES) {
      expect(Number(shell(`SELECT count(*) FROM ${name}`)), name).toBe(value(db, `SELECT count(*) FROM ${name}`));
    }
    for (const table of ['moving_average', 'incidence']) {
      for (const [filter, seek] of [
        ["place = 'Lazio'", 'period=? AND place=?)'],
        ["date BETWEEN '2021-03-01' AND '2021-03-07'", 'period=?)'],
      ]) {
        const plan = `EXPLAIN QUERY PLAN SELECT * FROM ${table} WHERE source = 'italy-regions' AND ${filter}`;
        for (const text of [
          shell(plan),
          JSON.stringify(select(db, plan)),
          JSON.stringify(await query(plan, { db, asOf: 5 })),
        ]) {
          expect(text, plan).toContain(`SEARCH w USING PRIMARY KEY (source=? AND shelf=? AND ${seek}`);
        }
      }
    }
  });
});
