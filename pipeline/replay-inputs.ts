import type { Outcome } from '../core/outcome.js';
import { gatherInputs } from '../producer/fetching/gather-inputs.js';
import type { DownloadJob } from '../producer/fetching/http/download.js';
import { resolveTargets } from '../producer/fetching/targets.js';
import type { InputSettings } from '../producer/options/input-options.js';
import { withScratch } from '../producer/scratch.js';
import type { Producer, Refused } from '../producer/sending/producer.js';

export interface InputJob extends InputSettings, DownloadJob {
  readonly inputs: readonly string[];
}

/** Fetches the inputs and produces their editions, once. */
export function replayInputs<Receipt = Outcome>(
  producer: Producer<Receipt>,
  job: InputJob,
  report: (outcome: Receipt | Refused) => void,
): Promise<void> {
  return withScratch(async (scratch) => {
    let isEmpty = true;
    const targets = await resolveTargets(job.inputs, job.options, job);
    await producer.produce(await gatherInputs(targets(), scratch, job), (outcome) => {
      isEmpty = false;
      report(outcome);
    });
    if (isEmpty && !job.signal.aborted) {
      report({ kind: 'refused', source: null, reason: `${job.inputs.join(', ')}: no file there has a known layout` });
    }
  });
}
