import type { Database } from 'better-sqlite3';
import { groupBy } from '../../core/collections.js';
import type { ResultSchema } from '../../core/derivation.js';
import { Failure } from '../../core/failure.js';
import type { TableDeclaration, ViewDeclaration } from '../../core/table.js';
import { prepared, selectValue } from '../prepared.js';
import { ensureTable, publicView, shownView } from './declared-table.js';
import { INCIDENCE_VIEWS } from './incidence-views.js';
import { PROVENANCE_VIEWS } from './provenance-views.js';
import { SERIES_TABLES, SERIES_VIEWS } from './series-views.js';

export interface PublicTable {
  readonly name: string;
  readonly meaning: string;
  /** The columns that tell its rows apart. */
  readonly key: readonly string[];
  /** SQL for the order in which its rows are listed. */
  readonly order: string;
}

const isVersioned = (table: TableDeclaration, { derivations }: ResultSchema): boolean =>
  !derivations.some(({ joins, writes }) => joins && writes.includes(table));

/** In the order in which they are listed: those of every series first. */
export function builtInViews(schema: ResultSchema): ViewDeclaration[] {
  const declared = [
    ...schema.tables.flatMap((table) => (table.meaning ? publicView(table, isVersioned(table, schema)) : [])),
    ...schema.views,
  ];
  const rank = ({ key }: ViewDeclaration): number => (key?.includes('source') ? 0 : 1);
  const shown = [...SERIES_TABLES, ...schema.tables].filter((table) => isVersioned(table, schema)).map(shownView);
  const all = [
    ...shown,
    ...SERIES_VIEWS,
    ...INCIDENCE_VIEWS,
    ...declared.sort((a, b) => rank(a) - rank(b)),
    ...PROVENANCE_VIEWS,
  ];
  // Views of one name are united. The one with a meaning leads, since it names the columns and gives the place in the list.
  const parts = groupBy(
    [...all.filter(({ meaning }) => meaning), ...all.filter(({ meaning }) => !meaning)],
    ({ name }) => name,
  );
  return [...parts.values()].map((own) => ({ ...own[0], sql: own.map(({ sql }) => sql).join('\nUNION ALL\n') }));
}

/** Gives the database whatever tables, columns and views it lacks. So none of these needs a new format. */
export function applySchema(db: Database, schema: ResultSchema): void {
  for (const table of [...SERIES_TABLES, ...schema.tables]) ensureTable(db, table, isVersioned(table, schema));
  for (const view of builtInViews(schema)) {
    const conflict = conflictingObject(db, view.name, 'built-in');
    if (conflict) {
      throw new Failure(
        `${db.name} has a ${conflict} of your own named ${view.name}, a name that this release needs. ` +
          `${conflict === 'table' ? 'Rename it' : 'Drop it and create it under another name'} with sqlite3, and run the ` +
          'command again; the database was left untouched',
      );
    }
    ensureView(db, view);
  }
}

/**
 * The type of the table, view or index that already has a view's name, if any. SQLite's own virtual tables, such as
 * json_each, count too. An earlier version of the same view is no conflict.
 */
export function conflictingObject(db: Database, name: string, owner: 'built-in' | 'user'): string | undefined {
  const sql = `SELECT type FROM sqlite_schema WHERE lower(name) = @name AND type <> 'trigger'
    AND NOT (type = 'view' AND EXISTS (SELECT 1 FROM _catalog c WHERE c.name = @name AND c.since ${owner === 'user' ? '>' : '='} 0))
    UNION ALL SELECT 'table' FROM pragma_table_info(@name) WHERE @name NOT IN (SELECT lower(name) FROM sqlite_schema)`;
  return selectValue(db, sql, { name });
}

/** `since` is 0 for a built-in view. A user's has a version for each edition that changed its columns. */
export function ensureView(db: Database, { name, sql, meaning, key = [], order }: ViewDeclaration, since = 0): void {
  const create = `CREATE VIEW "${name}" AS ${sql}`;
  const entry = { name, create, meaning: meaning ?? null, key: key.join(), order: order ?? key.join() };
  const isCurrent = `SELECT 1 FROM sqlite_schema v JOIN _catalog c USING (name, sql)
    WHERE (name, sql, meaning, key, row_order) IS (@name, @create, @meaning, @key, @order)`;
  if (prepared(db, isCurrent).get(entry)) return;
  db.exec(`DROP VIEW IF EXISTS "${name}"; ${create}`);
  prepared(db, 'INSERT OR REPLACE INTO _catalog VALUES (@name, ?, @meaning, @key, @order, @create)').run(since, entry);
}

/** The public tables that a database has: the built-in ones, and then those of users' analyses. */
export function readCatalog(db: Database): PublicTable[] {
  const entries = `SELECT name, meaning, key, row_order AS "order", max(since) FROM _catalog
    WHERE meaning IS NOT NULL GROUP BY name ORDER BY since > 0, rowid`;
  return (db.prepare(entries).all() as Array<Record<keyof PublicTable, string>>).map(
    ({ name, meaning, key, order }) => ({ name, meaning, key: key.split(','), order }),
  );
}

export function selectAll(table: PublicTable): string {
  return `SELECT * FROM "${table.name}" ORDER BY ${table.order}`;
}
