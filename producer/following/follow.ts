import { groupBy } from '../../core/collections.js';
import { pause } from '../../core/pause.js';
import type { Target } from '../fetching/address.js';
import type { DownloadJob } from '../fetching/http/download.js';
import { MIN_CHECKS } from '../fetching/http/replica-guard.js';
import type { Input } from '../fetching/input-file.js';
import { isAsSeen } from '../fetching/local-files.js';
import { type EditionDraft, filesOf } from '../interpreting/plan-editions.js';
import { withScratch } from '../scratch.js';
import type { Producer, Report } from '../sending/producer.js';
import { isStaleDownload } from '../sending/stale-download.js';
import { type Poll, Watcher } from './watcher.js';

/** Local files cost next to nothing to look at, so they are not kept waiting for the interval. */
const LONGEST_TICK_MS = 500;

export interface Following {
  readonly everyMs: number;
  /** After this long, a source whose files have not changed is offered to the producer again. */
  readonly resendAfterMs?: number;
  /** All of a source's inputs were just found to be there, changed or not. */
  onCheck?(source: string): void;
}

export interface FollowJob extends DownloadJob, Following {
  /** Asked again each round, since an upstream gains files over the years. */
  targets(): readonly Target[];
}

function stateOf(input: Input): string {
  if (input.kind === 'missing') return input.reason;
  return `${input.location} ${input.isChanging ? 'changing' : input.version}`;
}

/** Produces an edition whenever a source's files change, until the job's signal aborts. */
export function follow<Receipt extends { readonly kind: string; readonly source: string | null }>(
  producer: Producer<Receipt>,
  job: FollowJob,
  report: Report<Receipt>,
): Promise<void> {
  return withScratch(async (scratch) => {
    const over = new AbortController();
    const watcher = new Watcher(job.everyMs, scratch, { ...job, signal: AbortSignal.any([job.signal, over.signal]) });
    const handled = new Map<string | null, { state: string; resendAt: number; locations: string[] }>();
    /** The sources whose files went to the producer in this round. */
    const offered = new Set<string | null>();
    /** The downloads that are held back as stale until enough checks in a row have given them, by location. */
    const heldBack = new Set<string>();
    let lastState = '';
    let retryAt = Number.POSITIVE_INFINITY;

    const isHeldBack = async (draft: EditionDraft): Promise<boolean> => {
      const isStale = await isStaleDownload(draft, await producer.editionsOf(draft.source));
      for (const { location, isUnconfirmed } of draft.files.map(({ input }) => input)) {
        if (!isStale || !isUnconfirmed) heldBack.delete(location);
        else if (!heldBack.has(location)) {
          heldBack.add(location);
          job.reporter.notice(
            `${location} gave an older file than ${draft.source}'s current edition, as a replica that lags does. It loads if ${MIN_CHECKS} checks in a row give it`,
          );
        }
      }
      return isStale;
    };
    const isNew = async (draft: EditionDraft): Promise<boolean> => {
      const files = filesOf(draft);
      // Another source's replay may have taken long enough for these files to start changing again.
      if (!files.every(isAsSeen)) return false;
      const [state, before] = [files.map(stateOf).join('\n'), handled.get(draft.source)];
      if (before?.state === state && performance.now() < before.resendAt) return false;
      if (await isHeldBack(draft)) return false;
      const resendAt = performance.now() + (job.resendAfterMs ?? Number.POSITIVE_INFINITY);
      handled.set(draft.source, { state, resendAt, locations: files.map(({ location }) => location) });
      offered.add(draft.source);
      return true;
    };
    const reportAndRetry: Report<Receipt> = (outcome, version) => {
      report(outcome, version);
      // Nothing was wrong with the input, so it is sent again even if it stays as it is.
      const isTransient = (outcome.kind === 'abandoned' && !('isPermanent' in outcome)) || 'isTransient' in outcome;
      // A file that could not be had may come back as it was, and that too must be reported.
      const last = handled.get(outcome.source);
      if (last && (isTransient || !offered.has(outcome.source))) last.state = '';
      if (isTransient) retryAt = Math.min(retryAt, performance.now() + Math.min(job.everyMs, 60_000));
    };
    const reportChecks = ({ inputs, checked }: Poll): void => {
      const sourceOf = ({ source, location }: Input): string | null =>
        source ?? [...handled].find(([, { locations }]) => locations.includes(location))?.[0] ?? null;
      for (const [source, own] of groupBy(inputs, sourceOf)) {
        const isThere = own.every(({ kind }) => kind === 'file');
        if (source !== null && isThere && own.some(({ location }) => checked.has(location))) job.onCheck?.(source);
      }
    };

    try {
      while (!job.signal.aborted) {
        const poll = await watcher.poll(job.targets());
        const [state, now] = [poll.inputs.map(stateOf).join('\n'), performance.now()];
        const confirmed = poll.inputs.filter(
          (one) => one.kind === 'file' && !one.isUnconfirmed && heldBack.delete(one.location),
        );
        if (state !== lastState || now >= retryAt || confirmed.length > 0) {
          lastState = state;
          retryAt = Number.POSITIVE_INFINITY;
          offered.clear();
          await producer.produce(poll.inputs, reportAndRetry, isNew);
          // A source that is overdue is being held back, and is offered when its files next change.
          for (const { resendAt } of handled.values()) if (resendAt > now) retryAt = Math.min(retryAt, resendAt);
        }
        reportChecks(poll);
        await pause(Math.min(job.everyMs, LONGEST_TICK_MS), job.signal);
      }
    } finally {
      over.abort();
      await watcher.idle();
    }
  });
}
