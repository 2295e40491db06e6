import { inspect } from 'node:util';
import { shortened } from './wording.js';

export type UserColumnType = 'integer' | 'real' | 'text';

/** What a user's analysis says of its table. It travels with the results, so the sink needs none of the user's code. */
export interface UserTable {
  readonly table: string;
  readonly description: string;
  readonly columns: Readonly<Record<string, UserColumnType>>;
  /** The analysis's file, or else what to call it in a message. */
  readonly origin: string;
  /** Differs when the analysis does. */
  readonly digest: string;
}

const COLUMN_TYPES: readonly unknown[] = ['integer', 'real', 'text'];
const KEY_COLUMNS = ['source', 'place', 'date'];

/** What is wrong with a table as it was declared, if anything. Names that pass are safe in SQL and as file names. */
export function faultOfUserTable({
  table,
  description,
  columns,
}: Readonly<Record<string, unknown>>): string | undefined {
  if (typeof table !== 'string' || !/^(?!sqlite_)[a-z][a-z0-9_]{0,62}$/.test(table)) {
    return '"table" must be a name of small letters, digits and "_", such as weekly_change';
  }
  if (typeof description !== 'string') return '"description" must say what the table holds';
  if (typeof columns !== 'object' || columns === null || Object.keys(columns).length === 0) {
    return `"columns" must give each column's type, such as { change: 'real' }`;
  }
  const taken = new Set(KEY_COLUMNS);
  for (const [name, type] of Object.entries(columns)) {
    if (!/^[a-z]\w{0,62}$/i.test(name)) return `the column "${name}" needs a name of letters, digits and "_"`;
    if (taken.has(name.toLowerCase())) return `the column name ${name} is taken`;
    if (!COLUMN_TYPES.includes(type)) return `the column ${name} must be 'integer', 'real' or 'text'`;
    taken.add(name.toLowerCase());
  }
  return undefined;
}

/** Whatever a user's code emitted or threw, as JavaScript would spell it, on one short line. */
export const shown = (value: unknown): string => shortened(inspect(value, { breakLength: Infinity }), 60);

export const storedTableName = (table: string): string => `user_${table}`;

/** With its type in its name, a column that changes its type becomes a new one, and the old one keeps the past. */
export const storedColumnName = (name: string, type: UserColumnType): string => `${name.toLowerCase()}_${type}`;
