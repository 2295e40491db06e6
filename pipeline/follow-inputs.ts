import { UsageError } from '../core/usage-error.js';
import { resolveTargets } from '../producer/fetching/targets.js';
import { type Following, follow } from '../producer/following/follow.js';
import type { Producer, Report } from '../producer/sending/producer.js';
import type { InputJob } from './replay-inputs.js';

/** Produces an edition whenever an input changes, until the job's signal aborts. */
export async function followInputs<Receipt extends { readonly kind: string; readonly source: string | null }>(
  producer: Producer<Receipt>,
  job: InputJob & Following,
  report: Report<Receipt>,
): Promise<void> {
  if (job.inputs.includes('-')) throw new UsageError('standard input can be replayed, but not followed');
  return follow(producer, { ...job, targets: await resolveTargets(job.inputs, job.options, job) }, report);
}
