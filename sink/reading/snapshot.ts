import type { Database, Statement } from 'better-sqlite3';
import type { Derivations } from '../../core/derivations.js';
import { Failure, messageOf } from '../../core/failure.js';
import { hasViewOfCoverageClusters, namesCoverageClusters, rebuildCoverageClusters } from '../coverage-clusters.js';
import { databaseFailure } from '../database-failure.js';
import { PUBLIC_TABLES, selectAll } from '../schema/catalog.js';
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

/** The database at one moment: all its queries agree, whatever a writer does meanwhile. */
export class Snapshot {
  private readonly db: Database;
  /** The coverage clusters of the past are computed only for a query that may read them. */
  private pendingClusters: Derivations | undefined;

  constructor(path: string, past?: { readonly asOf: AsOf; readonly derivations: Derivations }) {
    this.db = openForReading(path);
    try {
      this.db.exec('BEGIN');
      if (past) rewind(this.db, past.asOf);
      this.pendingClusters = past?.derivations;
      this.db.pragma('query_only = ON');
    } catch (error) {
      this.db.close();
      throw databaseFailure(error, 'read', path);
    }
  }

  /** Runs the project's own SQL. */
  all<Row>(sql: string, parameters: SqlParameters = []): Row[] {
    return this.statement(sql).all(parameters) as Row[];
  }

  /** Runs a user's one read-only statement, or lists the public table of that name. */
  stream(tableOrSql: string, parameters: SqlParameters = []): RowStream {
    const statement = this.prepare(tableOrSql.trim());
    return {
      columns: statement.columns().map((column) => column.name),
      rows: rowsOf(statement.raw().safeIntegers(), parameters),
    };
  }

  close(): void {
    this.db.close();
  }

  private statement(sql: string, mayUseAnyView = false): Statement {
    if (this.pendingClusters && (namesCoverageClusters(sql) || (mayUseAnyView && hasViewOfCoverageClusters(this.db)))) {
      this.db.pragma('query_only = OFF');
      rebuildCoverageClusters(this.db, this.pendingClusters);
      this.db.pragma('query_only = ON');
      this.pendingClusters = undefined;
    }
    return this.db.prepare(sql);
  }

  private prepare(text: string): Statement {
    const table = PUBLIC_TABLES.find(({ name }) => name === text.toLowerCase());
    if (!table && /^\w+$/.test(text) && text.toLowerCase() !== 'vacuum') {
      throw new Failure(`there is no table named ${text}; "epistream query" lists the tables`);
    }
    let statement: Statement;
    try {
      statement = table ? this.statement(selectAll(table)) : this.statement(text, true);
    } catch (error) {
      throw queryFailure(error);
    }
    if (!statement.reader || !statement.readonly) throw new Failure(READ_ONLY);
    return statement;
  }
}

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
