import { Failure, messageOf } from '../../core/failure.js';
import { RESULT_SCHEMA } from '../../processor/registry.js';
import { parseAsOf } from '../../sink/reading/as-of.js';
import { EmptyDatabase, type RowStream, Snapshot } from '../../sink/reading/snapshot.js';
import { cappedRows } from './capped-rows.js';
import { nowOf } from './now.js';
import { columnsOf, emptyOverview, overviewOf, placeListOf } from './overview.js';
import type { Answer, Question } from './question.js';
import { risesOf } from './rises.js';
import { recentVintages } from './vintages.js';

export function answerSafely(question: Question): Answer {
  let snapshot: Snapshot | undefined;
  try {
    const { db, asOf } = question;
    snapshot = new Snapshot(db, RESULT_SCHEMA, asOf === undefined ? undefined : parseAsOf(asOf));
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
    case 'now':
      return { status: 200, body: JSON.stringify(nowOf(snapshot, question.source)) };
    case 'vintages':
      return cappedRows(recentVintages(snapshot, question.source, question.place), question);
    case 'rises':
      return cappedRows(risesOf(snapshot, question.source, question.date), question);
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
  const table = snapshot.tables.find((candidate) => candidate.name === name);
  if (!table) return undefined;
  const columns = columnsOf(snapshot, table.name);
  const parameters: Array<string | number> = [];
  const conditions = Object.entries(filters).map(([name, texts]) => {
    const column = columns.find((one) => one.name === name);
    if (!column)
      throw new Failure(`${table.name} has no column ${name}; it has ${columns.map((one) => one.name).join(', ')}`);
    // SQLite takes a text for a number only beside a column that has a type.
    const numbers = ['', 'BLOB'].includes(column.type) ? texts.filter(Boolean).map(Number) : [];
    const values = [...texts, ...numbers.filter(Number.isFinite)];
    parameters.push(...values);
    return `"${name}" IN (${values.map(() => '?').join(', ')})`;
  });
  const where = conditions.length > 0 ? `WHERE ${conditions.join(' AND ')}` : '';
  return snapshot.stream(`SELECT * FROM "${table.name}" ${where} ORDER BY ${table.order}`, parameters);
}
