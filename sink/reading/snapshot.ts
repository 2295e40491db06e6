import type { Database, Statement } from 'better-sqlite3';
import type { Derivation, ResultSchema } from '../../core/derivation.js';
import { Failure, messageOf } from '../../core/failure.js';
import { databaseFailure } from '../database-failure.js';
import { type PublicTable, readCatalog, selectAll } from '../schema/catalog.js';
import { refreshJoin, StoredSource } from '../stored-results.js';
import { type AsOf, rewind } from './as-of.js';
import { openForReading } from './open-for-reading.js';

/** An integer is a bigint only where a number would lose digits. */
export type SqlValue = string | number | bigint | Uint8Array | null;

export type SqlParameters = ReadonlyArray<string | number | null> | Readonly<Record<string, string | number | null>>;

export interface RowStream {
  readonly columns: readonly string[];
  readonly rows: Iterable<SqlValue[]>;
}

export { EmptyDatabase } from './open-for-reading.js';

const READ_ONLY = 'queries are read-only: only SELECT can be run';
const TEMP_DATABASE = 1;

/** The database at one moment: all its queries agree, whatever a writer does meanwhile. */
export class Snapshot {
  readonly tables: readonly PublicTable[];
  private readonly db: Database;
  /** As of the past, the derivations that join sources must be computed again. That waits until a query reads their tables. */
  private pending: readonly Derivation[] = [];

  constructor(path: string, schema: ResultSchema, asOf?: AsOf) {
    this.db = openForReading(path, schema);
    try {
      this.db.exec('BEGIN');
      this.tables = readCatalog(this.db);
      if (asOf) {
        const sources = this.db.prepare('SELECT name FROM _source').pluck().all();
        this.pending = schema.derivations.filter(({ joins }) => joins?.some((source) => sources.includes(source)));
        rewind(this.db, asOf, this.pending.flatMap(tablesOf));
      }
      this.db.pragma('query_only = ON');
    } catch (error) {
      this.db.close();
      throw databaseFailure(error, 'read', path);
    }
  }

  /** Runs the project's own SQL. */
  all<Row>(sql: string, parameters: SqlParameters = []): Row[] {
    this.computeJoinsFor(sql, parameters);
    return this.db.prepare(sql).all(parameters) as Row[];
  }

  /** Runs a user's one read-only statement, or lists the public table of that name. */
  stream(tableOrSql: string, parameters: SqlParameters = []): RowStream {
    const text = tableOrSql.trim();
    const table = this.tables.find(({ name }) => name === text.toLowerCase());
    if (!table && /^\w+$/.test(text) && text.toLowerCase() !== 'vacuum') {
      throw new Failure(`there is no table named ${text}; "epistream query" lists the tables`);
    }
    try {
      const statement = this.db.prepare(table ? selectAll(table) : text);
      if (!statement.reader || !statement.readonly) throw new Failure(READ_ONLY);
      this.computeJoinsFor(statement.source, parameters);
      const columns = statement.columns().map((column) => column.name);
      return { columns, rows: rowsOf(statement.raw().safeIntegers(), parameters) };
    } catch (error) {
      throw error instanceof Failure ? error : queryFailure(error);
    }
  }

  /** Reads a source as of any of its editions, and not only the one shown. */
  source(name: string): StoredSource {
    return new StoredSource(this.db, name);
  }

  close(): void {
    this.db.close();
  }

  /** Asks SQLite which temporary tables the statement would open, so that one read through a user's view counts too. */
  private computeJoinsFor(sql: string, parameters: SqlParameters): void {
    if (this.pending.length === 0) return;
    const { db } = this;
    let program: Array<{ opcode: string; p2: number; p3: number }>;
    try {
      program = db.prepare(`EXPLAIN ${sql}`).all(parameters) as typeof program;
    } catch {
      // It is an EXPLAIN itself, which reads nothing, or it will fail when it is run.
      return;
    }
    const pages = program.flatMap(({ opcode, p2, p3 }) => (opcode === 'OpenRead' && p3 === TEMP_DATABASE ? p2 : []));
    const opened = db.prepare(`SELECT tbl_name FROM temp.sqlite_schema WHERE rootpage IN (${pages})`).pluck().all();
    const needed = this.pending.filter((derivation) => tablesOf(derivation).some((table) => opened.includes(table)));
    if (needed.length === 0) return;
    db.pragma('query_only = OFF');
    for (const derivation of needed) refreshJoin(db, derivation);
    db.pragma('query_only = ON');
    this.pending = this.pending.filter((derivation) => !needed.includes(derivation));
  }
}

const tablesOf = ({ writes }: Derivation): string[] => writes.map(({ name }) => `_${name}`);

function queryFailure(error: unknown): Failure {
  const message = messageOf(error);
  return new Failure(/^cannot modify/.test(message) ? READ_ONLY : `the query failed: ${message}`);
}

function* rowsOf(statement: Statement, parameters: SqlParameters): Generator<SqlValue[]> {
  try {
    for (const row of statement.iterate(parameters) as Iterable<SqlValue[]>) {
      for (let at = 0; at < row.length; at++) {
        const cell = row[at];
        if (typeof cell === 'bigint' && Number.isSafeInteger(Number(cell))) row[at] = Number(cell);
      }
      yield row;
    }
  } catch (error) {
    throw queryFailure(error);
  }
}
