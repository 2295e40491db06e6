import { Failure, messageOf } from '../../core/failure.js';
import { RESULT_SCHEMA } from '../../processor/registry.js';
import { parseAsOf } from '../../sink/reading/as-of.js';
import { EmptyDatabase, Snapshot } from '../../sink/reading/snapshot.js';
import { cappedRows } from './capped-rows.js';
import { filteredTable } from './filtered-table.js';
import { glancesOf } from './glance.js';
import { mapFactsOf } from './map-facts.js';
import { nowOf } from './now.js';
import { emptyOverview, overviewOf, placeListOf, sourcesOf } from './overview.js';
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
    case 'glance':
      return { status: 200, body: JSON.stringify(glancesOf(snapshot, sourcesOf(snapshot))) };
    case 'map':
      return { status: 200, body: JSON.stringify(mapFactsOf(snapshot, question.source)) };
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
