import type { Outcome } from '../core/outcome.js';
import { gatherInputs } from '../producer/fetching/gather-inputs.js';
import type { DownloadJob } from '../producer/fetching/http/download.js';
import { commitOf, type Input } from '../producer/fetching/input-file.js';
import { resolveTargets } from '../producer/fetching/targets.js';
import type { EditionDraft } from '../producer/interpreting/plan-editions.js';
import type { InputSettings } from '../producer/options/input-options.js';
import { withScratch } from '../producer/scratch.js';
import type { Producer, Report } from '../producer/sending/producer.js';
import { isStaleDownload } from '../producer/sending/stale-download.js';

export interface InputJob extends InputSettings, DownloadJob {
  readonly inputs: readonly string[];
}

/** Fetches the inputs and produces their editions, once. */
export function replayInputs<Receipt extends { readonly kind: string } = Outcome>(
  producer: Producer<Receipt>,
  job: InputJob,
  report: Report<Receipt>,
): Promise<void> {
  return withScratch(async (scratch) => {
    const targets = await resolveTargets(job.inputs, job.options, job);
    await produceAll(producer, await gatherInputs(targets(), scratch, job), job, report);
  });
}

/** Produces the editions of files that are at hand. Having none at all is a refusal. */
export async function produceAll<Receipt extends { readonly kind: string }>(
  producer: Producer<Receipt>,
  inputs: readonly Input[],
  job: InputJob,
  report: Report<Receipt>,
): Promise<void> {
  let isEmpty = true;
  const isWanted = async (draft: EditionDraft): Promise<boolean> => {
    isEmpty = false;
    // Going back is the user's choice, but a repository is never behind the downloads of its files.
    const past = draft.files.some(({ input }) => input.isUnconfirmed) ? await producer.editionsOf(draft.source) : [];
    const current = past.at(-1);
    if (!current || !commitOf(current.origin) || !(await isStaleDownload(draft, past))) return true;
    job.reporter.notice(
      `${draft.files[0].input.location} gave an older file than the commit that ${draft.source} was last loaded from, ` +
        'as a cache that lags does, so it is left out. If the publisher has gone back, history loads that commit',
    );
    await producer.reportCurrent(draft.source, current, report);
    return false;
  };
  const reportAny: Report<Receipt> = (outcome, version) => {
    isEmpty = false;
    report(outcome, version);
  };
  await producer.produce(inputs, reportAny, isWanted);
  if (isEmpty && !job.signal.aborted) {
    report({ kind: 'refused', source: null, reason: `${job.inputs.join(', ')}: no file there has a known layout` });
  }
}
