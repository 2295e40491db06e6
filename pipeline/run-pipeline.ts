import type { Outcome } from '../core/outcome.js';
import type { Result } from '../core/result.js';
import type { LogReader } from '../log/log.js';
import type { EditionJob } from '../producer/interpreting/edition-job.js';
import { type Destination, Producer } from '../producer/sending/producer.js';
import type { Receipts } from './receipts.js';
import { type Store, storeResults } from './store-results.js';
import type { Transport } from './transport.js';

export interface PipelineParts<Other = never> extends Pick<Destination<Outcome>, 'receiptIfCurrent' | 'editionsOf'> {
  readonly transport: Transport;
  readonly receipts: Receipts<Other>;
  /** Takes the results until `signal` aborts, and tells `receipts` what became of each edition. */
  takeResults(results: LogReader<Result>, signal: AbortSignal): Promise<void>;
}

/** What is done with a running pipeline. `signal` also aborts when a stage fails. */
export type PipelineWork<Other extends { readonly kind: string } = never> = (
  producer: Producer<Outcome | Other>,
  signal: AbortSignal,
) => Promise<void>;

/** The `takeResults` of a pipeline that ends in a sink. */
export function storeIn(store: Store, receipts: Receipts): PipelineParts['takeResults'] {
  const storeAndNote: Store = (packed) => {
    receipts.noteProgress();
    return store(packed);
  };
  return (results, signal) => storeResults(results, storeAndNote, (receipt) => receipts.deliver(receipt), signal);
}

/** Runs both processor stages and the sink for as long as `work` produces. The first failure of any ends all. */
export async function runPipeline<Other extends { readonly kind: string } = never>(
  parts: PipelineParts<Other>,
  job: EditionJob,
  work: PipelineWork<Other>,
): Promise<void> {
  const { transport, receipts, takeResults, receiptIfCurrent, editionsOf } = parts;
  const { events, results } = transport;
  const ended = new AbortController();
  const signal = AbortSignal.any([job.signal, ended.signal]);

  // The stages outlive the job's signal, so that an interrupted edition is undone rather than left half-written.
  const stages = [transport.processByPlace(ended.signal), takeResults(results, ended.signal)];
  const stageFailure = Promise.all(stages).then(() => new Promise<never>(() => {}));
  const expect: Destination<Outcome | Other>['expect'] = (token, { source }) => {
    const { waitFor, isDeclined } = receipts.expect(token, source);
    return { waitFor: () => Promise.race([waitFor(), stageFailure]), isDeclined };
  };

  const working = work(
    new Producer<Outcome | Other>({ log: events, receiptIfCurrent, editionsOf, expect }, { ...job, signal }),
    signal,
  );
  try {
    await Promise.race([stageFailure, working]);
  } finally {
    ended.abort();
    await Promise.allSettled([working, ...stages]);
    await transport.close();
  }
}
