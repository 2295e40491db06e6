import type { Database } from 'better-sqlite3';
import type { TableDeclaration } from '../../core/table.js';
import { storedColumnName, storedTableName, type UserTable } from '../../core/user-table.js';
import { prepared } from '../prepared.js';
import { ensureView } from './catalog.js';
import { ensureTable, shownView } from './declared-table.js';

/** Creates or widens the table that stores a user's analysis. Its public view comes with `publishUserTable`. */
export function prepareUserTable(db: Database, { table, columns }: UserTable): TableDeclaration {
  const stored = Object.entries(columns).map(([name, type]) => [storedColumnName(name, type), `${type}?`]);
  const declaration = {
    name: storedTableName(table),
    key: ['place', 'date'],
    columns: { date: 'text', place: 'place', ...Object.fromEntries(stored) },
  };
  ensureTable(db, declaration);
  ensureView(db, shownView(declaration));
  return declaration;
}

export function publishUserTable(db: Database, { table, description, columns }: UserTable, edition: number): void {
  const cells = Object.entries(columns).map(([name, type]) => `t.${storedColumnName(name, type)} AS "${name}"`);
  const sql = `SELECT t.source_name AS source, p.name AS place, t.date, ${cells.join(', ')}
    FROM _shown_${storedTableName(table)} t JOIN _place p ON p.id = t.place`;
  ensureView(db, { name: table, meaning: description, key: ['source', 'place', 'date'], sql }, edition);
}

export function userTableNames(db: Database): string[] {
  return prepared(db, 'SELECT DISTINCT name FROM _catalog WHERE since > 0').pluck().all() as string[];
}

/** Removes the tables that no remaining edition was loaded with. */
export function dropUnusedUserTables(db: Database): void {
  const isUsed = db.prepare(`SELECT 1 FROM _edition WHERE status = 'done' AND instr(' ' || analyses, ' ' || ? || '@')`);
  for (const table of userTableNames(db).filter((name) => !isUsed.get(name))) {
    const stored = `_${storedTableName(table)}`;
    db.exec(`DROP VIEW IF EXISTS "${table}"; DROP VIEW _shown${stored}; DROP TABLE ${stored}`);
    db.prepare('DELETE FROM _catalog WHERE name IN (?, ?)').run(table, `_shown${stored}`);
  }
}
