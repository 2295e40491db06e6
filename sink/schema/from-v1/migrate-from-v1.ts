import type { Database } from 'better-sqlite3';
import { BUILT_IN_SOURCES } from '../../../core/built-in-sources.js';
import type { ResultSchema } from '../../../core/derivation.js';
import { BOOKKEEPING } from '../bookkeeping.js';
import { applySchema } from '../catalog.js';
import { listWindows, refreshShown, versionedTableNames } from '../versioned.js';
import { copyDailyRows } from './copy-daily-rows.js';
import { setOldTablesAside } from './set-old-tables-aside.js';

const UNCHANGED = [
  '_setting',
  '_settled_token',
  '_history_mark',
  '_place',
  '_revision',
  '_coverage_cluster',
  '_coverage_fit',
];

/** Nearly all of the time goes to the daily rows. */
const DAILY_SHARE = 0.8;

const dayNumber = (date: string): string => `unixepoch(${date}) / 86400`;

/** Only a series had places, and every series was a daily count. */
const EDITIONS = `
INSERT INTO _source SELECT *, NULL FROM v1_source;
INSERT INTO _edition
SELECT e.*, ${dayNumber('first_date')}, ${dayNumber('last_date')},
  (SELECT count(*) FROM v1_revision r WHERE r.source = e.source AND r.edition = e.id),
  CASE WHEN e.source IN (SELECT source FROM v1_place) THEN 'daily' END, 0, NULL, NULL, NULL, 14, ''
FROM v1_edition e;
DELETE FROM sqlite_sequence WHERE name = '_edition';
UPDATE sqlite_sequence SET name = '_edition' WHERE name = 'v1_edition';
`;

/** Format 1 gave each data issue its first and last edition. */
const ISSUES = `
INSERT INTO _issue (source, kind, file, place, date, detail)
SELECT DISTINCT source, kind, file, place, date, detail FROM v1_issue;
INSERT INTO _issue_line
SELECT source, shelf_of(since, until), '', id, line, row_number() OVER (PARTITION BY id, line), since, until
FROM (
  SELECT o.source, i.id, o.line, o.first_edition AS since,
    (SELECT min(id) FROM _edition WHERE source = o.source AND id > o.last_edition AND status <> 'abandoned') AS until
  FROM v1_issue o CROSS JOIN _issue i
  WHERE (i.source, i.date, i.place, i.detail, i.kind, i.file) IS (o.source, o.date, o.place, o.detail, o.kind, o.file));
`;

/** Format 1 had a row for each day, names in every row, and history in the order in which it was outdated. */
export function migrateFromV1(db: Database, schema: ResultSchema, progress: (share: number) => void): void {
  progress(0);
  const oldTables = setOldTablesAside(db);
  db.exec(BOOKKEEPING);
  applySchema(db, schema);
  for (const table of UNCHANGED) db.exec(`INSERT OR REPLACE INTO ${table} SELECT * FROM v1${table}`);
  db.exec(EDITIONS);
  const describe = db.prepare(
    'UPDATE _edition SET (title, unit, credit) = (@title, @unit, @credit) WHERE source = (SELECT id FROM _source WHERE name = ?)',
  );
  for (const [name, description] of BUILT_IN_SOURCES) describe.run(description, name);

  copyDailyRows(db, (share) => progress(share * DAILY_SHARE));
  db.exec(ISSUES);
  const tables = versionedTableNames(db);
  for (const [index, table] of tables.entries()) {
    if (oldTables.includes(table)) copyVersioned(db, table);
    db.exec(listWindows(table, 'until IS NULL'));
    progress(DAILY_SHARE + ((1 - DAILY_SHARE) * index) / tables.length);
  }
  for (const table of oldTables) db.exec(`DROP TABLE v1${table}`);
  refreshShown(db);
}

function copyVersioned(db: Database, table: string): void {
  const old = db.prepare('SELECT name FROM pragma_table_info(?)').pluck().all(`v1${table}`);
  const cells = (db.pragma(`table_info(${table})`) as Array<{ name: string; type: string }>).map(({ name, type }) => {
    if (name === 'shelf') return 'shelf_of(since, nullif(until, 0))';
    if (name === 'until') return 'nullif(until, 0)';
    if (name === 'tested_cases') return 'cases';
    if (table === '_top_increase' && (name === 'period' || name === 'weekday')) {
      return `(SELECT ${name === 'period' ? 'week' : name} FROM _day WHERE date = t.period)`;
    }
    if (!old.includes(name)) return 'NULL';
    return (name === 'place' || name === 'region') && type === 'INTEGER'
      ? `(SELECT id FROM _place p WHERE p.source = t.source AND p.name = t.${name})`
      : name;
  });
  db.exec(`INSERT INTO ${table} SELECT ${cells.join(', ')} FROM v1${table} t`);
}
