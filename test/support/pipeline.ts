import { expect } from 'vitest';
import { Receipts } from '../../pipeline/receipts.js';
import { keepIn, runPipeline } from '../../pipeline/run-pipeline.js';
import { inProcessTransport } from '../../pipeline/transport.js';
import { derivations } from '../../processor/derivations.js';
import { localFiles } from '../../producer/fetching/local-files.js';
import { Sink } from '../../sink/writing/sink.js';
import { newDb } from './files.js';

/** Replays in process, over any number of partitions, and returns the database. `options` are settings. */
export async function replayOn(partitions, input, options = {}) {
  const path = newDb();
  const sink = new Sink({ path }, derivations);
  const store = async (results) => results.flatMap((result) => sink.store(result) ?? []);
  const receipts = new Receipts();
  const parts = {
    transport: inProcessTransport(partitions),
    receipts,
    keep: keepIn(store, receipts),
    receiptIfCurrent: async () => undefined,
  };
  const job = { options, reporter: { notice() {}, progress() {} }, signal: new AbortController().signal };
  await runPipeline(parts, job, (producer) =>
    producer.produce(localFiles(input), (outcome) => expect(outcome.kind).toBe('loaded')),
  );
  sink.close();
  return path;
}
