import { follow } from '../../producer/following/follow.js';
import { targetsOf } from '../../producer/inputs/targets.js';
import type { Producer, Refused } from '../../producer/producer.js';
import { UsageError } from '../options/usage-error.js';
import type { InputJob } from './replay-inputs.js';

/** Produces an edition whenever an input changes, until the job's signal aborts. */
export async function followInputs<Receipt extends { readonly kind: string; readonly source: string | null }>(
  producer: Producer<Receipt>,
  job: InputJob & { readonly everyMs: number },
  report: (outcome: Receipt | Refused) => void,
): Promise<void> {
  if (job.inputs.includes('-')) throw new UsageError('standard input can be replayed, but not followed');
  return follow(producer, { ...job, targets: () => targetsOf(job.inputs, job.mirror) }, report);
}
