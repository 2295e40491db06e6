import { type Rows, STAMP_HEADER, type Value } from '../api-types.js';
import { fromFiles, isPublished } from './published.js';
import { type Changes, queryString, selected } from './selection.js';

const KEPT_ANSWERS = 40;

export interface Dataset<Row> {
  readonly rows: readonly Row[];
  /** The same rows, as the API gives them. */
  readonly raw: Rows;
  /** Rows that the page has put together itself have none, nor have those of a published page. */
  readonly csvUrl?: string;
}

interface Answer<Body> {
  readonly body: Body;
  /** The state of the database that it is no older than. */
  readonly stamp: string | null;
}

/** By URL, the one used longest ago first. They hold until the database changes. */
const answers = new Map<string, Promise<Answer<unknown>>>();

export function forgetAnswers(): void {
  answers.clear();
}

/** Whether every answer kept is of the database in this state. */
export async function areAnswersOf(stamp: string): Promise<boolean> {
  const outcomes = await Promise.allSettled(answers.values());
  return outcomes.length > 0 && outcomes.every((one) => one.status === 'rejected' || one.value.stamp === stamp);
}

/** Unless `query` says otherwise, as of the time or edition picked on the page. */
export function apiUrl(path: string, query: Changes = {}): string {
  return `api/${path}${queryString({ as_of: selected('as_of'), ...query })}`;
}

export async function ask<Body>(url: string): Promise<Answer<Body>> {
  const response = await fetch(url);
  if (isPublished && !response.ok) throw new Error('the site has changed since this page was opened, so reload it');
  const body = await response.json();
  if (!response.ok) throw new Error(body.error);
  return { body, stamp: response.headers.get(STAMP_HEADER) };
}

export function getJson<Body>(path: string, query: Changes = {}): Promise<Body> {
  return isPublished ? (fromFiles(path, query, load) as Promise<Body>) : load(apiUrl(path, query));
}

async function load<Body>(url: string): Promise<Body> {
  const answer = answers.get(url) ?? ask(url);
  answers.delete(url);
  answers.set(url, answer);
  if (answers.size > KEPT_ANSWERS) answers.delete([...answers.keys()][0]);
  answer.catch(() => answers.delete(url));
  return (await answer).body as Body;
}

export async function getRows<Row>(path: string, query: Changes = {}): Promise<Dataset<Row>> {
  const raw = await getJson<Rows>(path, query);
  const rows = raw.rows.map((row) => Object.fromEntries(raw.columns.map((column, at) => [column, row[at]])) as Row);
  return { rows, raw, csvUrl: isPublished ? undefined : apiUrl(path, { ...query, limit: undefined, format: 'csv' }) };
}

export function getTable<Row>(table: string, filters: Changes = {}): Promise<Dataset<Row>> {
  return getRows(`tables/${table}`, filters);
}

export function distinct<Row>(rows: readonly Row[], pick: (row: Row) => string): string[] {
  return [...new Set(rows.map(pick))];
}

export function localDataset<Row>(rows: readonly Row[], columns: ReadonlyArray<keyof Row & string>): Dataset<Row> {
  const cells = rows.map((row) => columns.map((column) => row[column] as Value));
  return { rows, raw: { columns, rows: cells, truncated: false } };
}

/** Some of the rows already fetched. */
export function subset<Row>({ rows, raw }: Dataset<Row>, isWanted: (row: Row) => boolean): Dataset<Row> {
  return localDataset(rows.filter(isWanted), raw.columns as Array<keyof Row & string>);
}
