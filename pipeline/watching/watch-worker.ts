// The body of a watcher's query process. It has the database open only while it answers, so it holds no writer up.
import { Failure, messageOf } from '../../core/failure.js';
import { startWorker } from '../../core/workers.js';
import { RESULT_SCHEMA } from '../../processor/registry.js';
import type { AsOf } from '../../sink/reading/as-of.js';
import { EmptyDatabase, Snapshot } from '../../sink/reading/snapshot.js';
import { describeRises } from './describe-rises.js';
import { describeRows } from './describe-rows.js';
import { changesBetween, type KeyedResult, readKeyed } from './keyed-result.js';
import type { Delivery, WatchedRow } from './message.js';
import { type Edition, isAmong, type Listing, type Step } from './plan.js';

const DEFAULT_QUERY = 'rising';

export interface Comparison {
  readonly query: string | undefined;
  readonly key: readonly string[];
  readonly before: readonly Edition[];
  readonly step: Step;
}

export type Question = { readonly db: string; readonly comparison?: Comparison };

export type Answer =
  | { readonly kind: 'listing'; readonly listing: Listing }
  | ({ readonly kind: 'changes'; readonly lost: string[] } & Record<'added' | 'changed' | 'removed', WatchedRow[]> &
      Omit<Delivery, 'message'>)
  /** An edition has gone since it was listed. */
  | { readonly kind: 'outdated' }
  | { readonly kind: 'empty' | 'failure' | 'bug'; readonly error: string };

const tokensOf = (editions: readonly Edition[]): string =>
  editions
    .map(({ token }) => token)
    .sort()
    .join();

/** The last result, cached for the next comparison. After `forget`, it is the only way to know which rows were removed. */
let last: { readonly tokens: string; readonly rows: KeyedResult['rows'] } | undefined;

function reading<Value>(db: string, asOf: AsOf | undefined, work: (snapshot: Snapshot) => Value): Value {
  const snapshot = new Snapshot(db, RESULT_SCHEMA, asOf);
  try {
    return work(snapshot);
  } finally {
    snapshot.close();
  }
}

function listingOf(snapshot: Snapshot): Listing {
  const [file] = snapshot.all<Omit<Listing, 'editions'>>(
    `SELECT value AS database, coalesce((SELECT seq FROM main.sqlite_sequence WHERE name = '_edition'), 0) AS lastId FROM _setting WHERE name = 'database_id'`,
  );
  const editions = snapshot.all<Listing['editions'][number]>(
    `SELECT e.id, name AS source, token, published_at, last_date, loaded_at FROM _edition e JOIN _source s ON s.id = e.source
     WHERE status = 'done' ORDER BY e.id`,
  );
  return { ...file, editions };
}

function compare(db: string, { query, key, before, step }: Comparison): Answer {
  const asOf = (editions: readonly Edition[]): AsOf => ({ editions: editions.map(({ id }) => id) });
  const missing = (snapshot: Snapshot, editions: readonly Edition[]): Edition[] => {
    const shown = snapshot.all<Edition>('SELECT token FROM _source s JOIN _edition e ON e.id = s.shown_edition');
    return editions.filter((edition) => !isAmong(shown, edition));
  };
  let lost: string[] = [];
  let old = before.length === 0 ? new Map() : last?.tokens === tokensOf(before) ? last.rows : undefined;
  old ??= reading(db, asOf(before), (snapshot) => {
    lost = missing(snapshot, before).map(({ source }) => source);
    return readKeyed(snapshot, query ?? DEFAULT_QUERY, key).rows;
  });
  return reading(db, asOf(step.shown), (snapshot): Answer => {
    if (missing(snapshot, step.shown).length > 0) return { kind: 'outdated' };
    const result = readKeyed(snapshot, query ?? DEFAULT_QUERY, key);
    last = { tokens: tokensOf(step.shown), rows: result.rows };
    const changes = changesBetween(old, result.rows);
    const { added, changed, removed } = changes;
    const isOfRises = query === undefined && !step.isForgotten && added.length + removed.length > 0;
    const lines = isOfRises
      ? describeRises(snapshot, changes, before.length === 0)
      : describeRows(snapshot, step, changes, result.key);
    return {
      kind: 'changes',
      added,
      changed: changed.map(({ after }) => after),
      removed,
      lines,
      key: result.key,
      lost,
    };
  });
}

function answer({ db, comparison }: Question): Answer {
  try {
    return comparison ? compare(db, comparison) : { kind: 'listing', listing: reading(db, undefined, listingOf) };
  } catch (error) {
    if (error instanceof Failure)
      return { kind: error instanceof EmptyDatabase ? 'empty' : 'failure', error: error.message };
    return { kind: 'bug', error: (error instanceof Error && error.stack) || messageOf(error) };
  }
}

startWorker('watchdog', process.ppid).unref();
// Ctrl-C reaches the whole process group, and it is for the watcher to end this process.
process.on('SIGINT', () => {});
process.on('message', (question: Question) => process.send?.(answer(question)));
