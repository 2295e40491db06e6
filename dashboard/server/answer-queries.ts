import { Worker } from 'node:worker_threads';
import type { Derivations } from '../../core/derivations.js';
import { Failure, messageOf } from '../../core/failure.js';
import { parseAsOf } from '../../sink/reading/as-of.js';
import { EmptyDatabase, type RowStream, Snapshot } from '../../sink/reading/snapshot.js';
import { PUBLIC_TABLES } from '../../sink/schema/catalog.js';
import { cappedRows } from './capped-rows.js';
import { columnsOf, emptyOverview, overviewOf, placeListOf } from './overview.js';
import type { Answer, Question } from './question.js';

const MAX_MEMORY_BYTES = 2 ** 30;

/** A thread of its own, since a runaway query never returns to the event loop, and the server may have been killed. */
const WATCHDOG = `
  const server = process.ppid;
  setInterval(() => {
    if (process.ppid !== server || process.memoryUsage.rss() > ${MAX_MEMORY_BYTES}) process.kill(process.pid, 'SIGKILL');
  }, 250);`;

/** The body of a query process: it answers the server's questions, one at a time. */
export function answerQueries(derivations: Derivations): void {
  new Worker(WATCHDOG, { eval: true }).unref();
  // Ctrl-C reaches the whole process group, and it is for the server to end this process.
  process.on('SIGINT', () => {});
  process.on('message', (question: Question) => process.send?.(answerSafely(question, derivations)));
}

function answerSafely(question: Question, derivations: Derivations): Answer {
  let snapshot: Snapshot | undefined;
  try {
    const { db, asOf } = question;
    snapshot = new Snapshot(db, asOf === undefined ? undefined : { asOf: parseAsOf(asOf), derivations });
    return answer(question, snapshot);
  } catch (error) {
    if (error instanceof EmptyDatabase && question.kind === 'overview')
      return { status: 200, body: JSON.stringify(emptyOverview(question.db)) };
    return { status: error instanceof Failure ? 400 : 500, error: messageOf(error) };
  } finally {
    snapshot?.close();
  }
}

function answer(question: Question, snapshot: Snapshot): Answer {
  switch (question.kind) {
    case 'overview':
      return { status: 200, body: JSON.stringify(overviewOf(snapshot, question.db)) };
    case 'places':
      return { status: 200, body: JSON.stringify(placeListOf(snapshot, question.source)) };
    case 'table': {
      const rows = filteredTable(snapshot, question.table, question.filters);
      return rows ? cappedRows(rows, question) : { status: 404, error: `there is no table named ${question.table}` };
    }
    case 'sql':
      return cappedRows(snapshot.stream(question.sql), question);
  }
}

function filteredTable(
  snapshot: Snapshot,
  name: string,
  filters: Readonly<Record<string, string[]>>,
): RowStream | undefined {
  const table = PUBLIC_TABLES.find((candidate) => candidate.name === name);
  if (!table) return undefined;
  const columns = columnsOf(snapshot, table.name);
  const conditions = Object.entries(filters).map(([column, values]) => {
    if (!columns.includes(column)) throw new Failure(`${name} has no column ${column}; it has ${columns.join(', ')}`);
    return `${column} IN (${values.map(() => '?').join(', ')})`;
  });
  const where = conditions.length > 0 ? `WHERE ${conditions.join(' AND ')}` : '';
  return snapshot.stream(`SELECT * FROM ${table.name} ${where} ORDER BY ${table.order}`, Object.values(filters).flat());
}
