import type { Outcome } from '../core/outcome.js';
import type { EditionJob } from '../producer/ordering/read-edition.js';
import { type Destination, Producer } from '../producer/sending/producer.js';
import type { Receipts } from './receipts.js';
import { type Store, storeResults } from './store-results.js';
import type { Transport } from './transport.js';

export interface PipelineParts {
  readonly transport: Transport;
  readonly receipts: Receipts;
  readonly store: Store;
  readonly receiptIfCurrent: Destination<Outcome>['receiptIfCurrent'];
}

/** What is done with a running pipeline. `signal` also aborts when a stage fails. */
export type PipelineWork = (producer: Producer<Outcome>, signal: AbortSignal) => Promise<void>;

/** Runs both processor stages and the sink for as long as `work` produces. The first failure of any ends all. */
export async function runPipeline(parts: PipelineParts, job: EditionJob, work: PipelineWork): Promise<void> {
  const { transport, receipts, store, receiptIfCurrent } = parts;
  const { events, results } = transport;
  const over = new AbortController();
  const signal = AbortSignal.any([job.signal, over.signal]);

  const storeAndNote: Store = (merged) => {
    receipts.noteProgress();
    return store(merged);
  };
  // The stages outlive the job's signal, so that an interrupted edition is undone rather than left half-written.
  const stages = [
    transport.processByPlace(over.signal),
    storeResults(results, storeAndNote, (settlement) => receipts.settle(settlement), over.signal),
  ];
  const broken = Promise.all(stages).then(() => new Promise<never>(() => {}));
  const expect: Destination<Outcome>['expect'] = (token, { source }) => {
    const { waitFor, isDeclined } = receipts.expect(token, source);
    return { waitFor: () => Promise.race([waitFor(), broken]), isDeclined };
  };

  const working = work(new Producer({ log: events, receiptIfCurrent, expect }, { ...job, signal }), signal);
  try {
    await Promise.race([broken, working]);
  } finally {
    over.abort();
    await Promise.allSettled([working, ...stages]);
    await transport.close();
  }
}
