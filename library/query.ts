import { DEFAULT_DATABASE } from '../pipeline/default-database.js';
import { withSnapshot } from '../pipeline/with-snapshot.js';
import { distinctNames } from '../sink/reading/json.js';

export interface QueryOptions {
  /** The SQLite file; `epistream.db` by default. */
  readonly db?: string;
  /** An edition number, or a time. A bare date means its end, in UTC. */
  readonly asOf?: number | string;
  /** Values for the `?` or `@name` placeholders. */
  readonly parameters?: ReadonlyArray<string | number | null> | Readonly<Record<string, string | number | null>>;
}

/** The rows of a table, or of one read-only SQL statement. */
export function query<Row = Record<string, string | number | null>>(
  tableOrSql: string,
  { db = DEFAULT_DATABASE, asOf, parameters }: QueryOptions = {},
): Promise<Row[]> {
  return withSnapshot({ db, asOf: asOf?.toString() }, (snapshot) => {
    const { columns, rows } = snapshot.stream(tableOrSql, parameters);
    const names = distinctNames(columns);
    return Array.from(rows, (row) => Object.fromEntries(names.map((name, at) => [name, row[at]])) as Row);
  });
}
