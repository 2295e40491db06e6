import { csvLines } from '../../sink/reading/csv.js';
import type { Rows, Value } from '../api-types.js';
import { type Changes, queryString, selected } from './selection.js';

export interface Dataset<Row> {
  readonly rows: readonly Row[];
  /** The same rows, as the API gave them. */
  readonly raw: Rows;
  readonly csvUrl: string;
}

/** Unless `query` says otherwise, as of the time or edition picked on the page. */
export function apiUrl(path: string, query: Changes = {}): string {
  return `api/${path}${queryString({ as_of: selected('as_of'), ...query })}`;
}

export async function getJson<Body>(path: string, query?: Changes): Promise<Body> {
  const response = await fetch(apiUrl(path, query));
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return body;
}

export async function getTable<Row>(table: string, filters: Changes = {}): Promise<Dataset<Row>> {
  const raw = await getJson<Rows>(`tables/${table}`, filters);
  const rows = raw.rows.map((row) => Object.fromEntries(raw.columns.map((column, at) => [column, row[at]])) as Row);
  return { rows, raw, csvUrl: apiUrl(`tables/${table}`, { ...filters, limit: undefined, format: 'csv' }) };
}

export function distinct<Row>(rows: readonly Row[], pick: (row: Row) => string): string[] {
  return [...new Set(rows.map(pick))];
}

/** Rows that the page has put together itself. */
export function localDataset<Row>(rows: readonly Row[], columns: ReadonlyArray<keyof Row & string>): Dataset<Row> {
  const raw = { columns, rows: rows.map((row) => columns.map((column) => row[column] as Value)), truncated: false };
  return { rows, raw, csvUrl: `data:text/csv;charset=utf-8,${encodeURIComponent([...csvLines(raw)].join(''))}` };
}
