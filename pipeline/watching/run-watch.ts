import { createHash } from 'node:crypto';
import { parseTimestamp } from '../../core/calendar.js';
import { Failure } from '../../core/failure.js';
import { wrongValue } from '../../core/option-values.js';
import { QueryPool } from '../../core/query-pool.js';
import { Wakeup } from '../../core/wakeup.js';
import { workerPath } from '../../core/workers.js';
import { watchDatabase } from '../../sink/reading/watch-database.js';
import type { Destination } from './message.js';
import { isFromAnotherDatabase, type Listing, nextStep, type Step, stepTo } from './plan.js';
import { StateFile, type WatchState } from './state-file.js';
import { chatText } from './text.js';
import type { Answer, Comparison, Question } from './watch-worker.js';

const QUERY_TIMEOUT_MS = 30_000;

export interface WatchJob {
  readonly db: string;
  /** A table or a SELECT. By default, the places that are rising. */
  readonly query?: string;
  readonly key?: readonly string[];
  readonly since?: string;
  readonly once?: boolean;
  readonly state?: string;
  readonly timeoutMs?: number;
  /** A position that was kept for another database is dropped with a note, and is no failure. */
  readonly mayStartOver?: boolean;
  readonly destinations: readonly Destination[];
  readonly signal: AbortSignal;
  notice(text: string): void;
  onListing?(listing: Listing): void;
}

const digestOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);

/** Delivers the changes in a query's result, edition by edition, until the job's signal aborts or, `once`, it has caught up. */
export async function runWatch(job: WatchJob): Promise<void> {
  const watcher = new Watcher(job);
  const stop = (): void => watcher.close();
  job.signal.addEventListener('abort', stop);
  try {
    await watcher.run();
  } catch (error) {
    if (!job.signal.aborted) throw error;
  } finally {
    job.signal.removeEventListener('abort', stop);
    stop();
    watcher.file?.close();
  }
}

/** Editions never change, so the database is its queue, and its only state is its position. */
class Watcher {
  readonly file: StateFile | undefined;
  private readonly pool: QueryPool<Question, Answer>;
  private readonly digest: string;
  private readonly since: number | string | undefined;
  private readonly changes = new Wakeup();
  private hasChanged = false;
  private stopPolling = (): void => {};

  constructor(private readonly job: WatchJob) {
    const { db, query = '', key = [], since, destinations, timeoutMs = QUERY_TIMEOUT_MS } = job;
    this.since =
      since === undefined ? undefined : /^\d{1,15}$/.test(since) ? Number(since) : parseTimestamp(since, '00:00:00');
    if (since !== undefined && this.since === undefined)
      throw wrongValue('--since', since, 'an edition number, or a time such as 2025-10-01');
    this.digest = digestOf([query.trim(), key]);
    const identities = destinations.flatMap(({ identity }) => identity ?? []);
    const path =
      job.state ?? (identities.length > 0 ? `${db}.watch-${digestOf([this.digest, identities])}.json` : undefined);
    this.file = path === undefined ? undefined : new StateFile(path);
    this.pool = new QueryPool(workerPath('watch'), { processes: 1, spares: 0, timeoutMs, reuses: true });
  }

  async run(): Promise<void> {
    const { db, once, signal, notice } = this.job;
    let state = this.file?.read(this.digest);
    let [wasEmpty, hasListed] = [false, false];
    this.stopPolling = watchDatabase(db, () => this.wake());
    while (!signal.aborted) {
      this.hasChanged = false;
      const answer = await this.ask();
      if (answer.kind === 'listing') {
        const { listing } = answer;
        this.job.onListing?.(listing);
        if (state && (state.database !== listing.database || isFromAnotherDatabase(state.shown, listing))) {
          if (!this.job.mayStartOver || hasListed) throw this.replaced();
          notice(`${db} is not the database that was watched before, so the watch starts afresh`);
          state = undefined;
        }
        hasListed = true;
        state = await this.catchUp(state ?? this.start(listing, wasEmpty), listing);
      } else if (answer.kind === 'empty') {
        if (hasListed) throw this.replaced();
        if (once) throw new Failure(answer.error);
        if (!wasEmpty) notice(`there is no data in ${db} yet; waiting for it`);
        wasEmpty = true;
      }
      if (once && !this.hasChanged) return;
      while (!this.hasChanged && !signal.aborted) await this.changes.wait();
    }
  }

  close(): void {
    this.stopPolling();
    this.pool.close();
    this.changes.notify();
  }

  private wake(): void {
    // With a writer at work, a watch that is to run once would never have caught up.
    this.hasChanged ||= !this.job.once;
    this.changes.notify();
  }

  private replaced(): Failure {
    const remedy = this.file
      ? `To start afresh, delete ${this.file.path}`
      : 'Run the command again to watch the new one';
    return new Failure(`${this.job.db} was deleted or replaced, and is not the database that was watched. ${remedy}`);
  }

  private start(listing: Listing, wasEmpty: boolean): WatchState {
    const { since } = this;
    const state = { database: listing.database, watch: this.digest, shown: [] };
    if (typeof since === 'string') return { ...state, notBefore: since };
    if (since !== undefined && (since < 1 || since > listing.lastId))
      throw new Failure(`--since: there is no edition ${since}; the last one is ${listing.lastId}`);
    const first = wasEmpty ? undefined : listing.editions.findLast(({ id }) => id <= (since ?? id));
    return { ...state, pending: first && stepTo(first, [], listing) };
  }

  private async catchUp(from: WatchState, listing: Listing): Promise<WatchState> {
    const { query, key = [], signal, notice } = this.job;
    let state = from;
    for (
      let step = state.pending ?? nextStep(state, listing);
      step && !signal.aborted;
      step = nextStep(state, listing)
    ) {
      const answer = await this.ask({ query, key, before: state.shown, step });
      if (answer.kind !== 'changes') {
        this.hasChanged = true;
        return { ...state, pending: undefined };
      }
      for (const source of answer.lost)
        notice(`${source} was forgotten while nothing was watching, so its rows cannot be reported as removed`);
      if (answer.added.length + answer.changed.length + answer.removed.length > 0) {
        this.file?.write({ ...state, pending: step });
        await this.deliver(`${state.database}-${this.digest}`, step, answer);
      }
      state = { ...state, shown: step.shown, pending: undefined };
      this.file?.write(state);
    }
    return state;
  }

  private async deliver(
    prefix: string,
    { edition, isForgotten }: Step,
    { added, changed, removed, lines, key }: Extract<Answer, { kind: 'changes' }>,
  ): Promise<void> {
    const { source, published_at } = edition;
    const id = `${prefix}-${edition.id}${isForgotten ? '-forgotten' : ''}`;
    const message = { id, edition: edition.id, source, published_at, added, changed, removed, text: chatText(lines) };
    for (const destination of this.job.destinations)
      await destination.deliver({ message, lines, key }, this.job.signal);
  }

  private async ask(comparison?: Comparison): Promise<Answer> {
    const answer = await this.pool.ask({ db: this.job.db, comparison });
    const where = comparison ? `as of edition ${comparison.step.edition.id}: ` : '';
    if ('status' in answer)
      throw new Failure(`${where}${answer.error}${answer.status === 504 ? '; --timeout allows longer' : ''}`);
    if (answer.kind === 'failure') throw new Failure(where + answer.error);
    if (answer.kind === 'bug') throw new Error(answer.error);
    return answer;
  }
}
