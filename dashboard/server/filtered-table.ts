import { Failure } from '../../core/failure.js';
import type { RowStream, Snapshot } from '../../sink/reading/snapshot.js';
import { columnsOf } from './overview.js';

/** The rows in which each filter's column has one of its values. Undefined if there is no such table. */
export function filteredTable(
  snapshot: Snapshot,
  name: string,
  filters: Readonly<Record<string, string[]>>,
): RowStream | undefined {
  const table = snapshot.tables.find((candidate) => candidate.name === name);
  if (!table) return undefined;
  const columns = columnsOf(snapshot, table.name);
  const parameters: Array<string | number> = [];
  const conditions = Object.entries(filters).map(([name, texts]) => {
    const column = columns.find((one) => one.name === name);
    if (!column)
      throw new Failure(`${table.name} has no column ${name}; it has ${columns.map((one) => one.name).join(', ')}`);
    // A filter's value is text, and SQLite converts it to a number only when comparing it with a column of a declared type.
    const numbers = ['', 'BLOB'].includes(column.type) ? texts.filter(Boolean).map(Number) : [];
    const values = [...texts, ...numbers.filter(Number.isFinite)];
    parameters.push(...values);
    return `"${name}" IN (${values.map(() => '?').join(', ')})`;
  });
  const where = conditions.length > 0 ? `WHERE ${conditions.join(' AND ')}` : '';
  return snapshot.stream(`SELECT * FROM "${table.name}" ${where} ORDER BY ${table.order}`, parameters);
}
