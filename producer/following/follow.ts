import { pause } from '../../core/pause.js';
import type { DownloadJob } from '../fetching/download.js';
import type { Input } from '../fetching/input-file.js';
import { isAsSeen } from '../fetching/local-files.js';
import type { Target } from '../fetching/targets.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { withScratch } from '../scratch.js';
import type { Producer, Refused } from '../sending/producer.js';
import { Watcher } from './watcher.js';

/** Local files cost next to nothing to look at, so they are not kept waiting for the interval. */
const LONGEST_TICK_MS = 500;

export interface FollowJob extends DownloadJob {
  readonly everyMs: number;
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
  report: (outcome: Receipt | Refused) => void,
): Promise<void> {
  return withScratch(async (scratch) => {
    const watcher = new Watcher(job.everyMs, scratch, job);
    const handled = new Map<string | null, string>();
    let lastState = '';
    let retryAt = Number.POSITIVE_INFINITY;

    const isNew = ({ source, files }: EditionDraft): boolean => {
      // Another source's replay may have taken long enough for these files to start changing again.
      if (!files.every(({ input }) => isAsSeen(input))) return false;
      const state = files.map(({ input }) => stateOf(input)).join('\n');
      const isSame = handled.get(source) === state;
      handled.set(source, state);
      return !isSame;
    };
    const reportAndRetry = (outcome: Receipt | Refused): void => {
      report(outcome);
      if (outcome.kind !== 'abandoned' && !('isPassing' in outcome)) return;
      // Nothing was wrong with the input, so it is sent again even if it stays as it is.
      handled.delete(outcome.source);
      retryAt = performance.now() + Math.min(job.everyMs, 60_000);
    };

    while (!job.signal.aborted) {
      const inputs = await watcher.look(job.targets());
      const state = inputs.map(stateOf).join('\n');
      if (state !== lastState || performance.now() >= retryAt) {
        lastState = state;
        retryAt = Number.POSITIVE_INFINITY;
        await producer.produce(inputs, reportAndRetry, isNew);
      }
      await pause(Math.min(job.everyMs, LONGEST_TICK_MS), job.signal);
    }
  });
}
