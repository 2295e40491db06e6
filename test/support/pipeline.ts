import { expect } from 'vitest';
import { loadAnalyses } from '../../pipeline/load-analyses.js';
import { Receipts } from '../../pipeline/receipts.js';
import { runPipeline, storeIn } from '../../pipeline/run-pipeline.js';
import { inProcessTransport } from '../../pipeline/transport.js';
import { RESULT_SCHEMA } from '../../processor/registry.js';
import { localFiles } from '../../producer/fetching/local-files.js';
import { inputSettings } from '../../producer/options/input-options.js';
import { Sink } from '../../sink/writing/sink.js';
import { newDb } from './files.js';

async function replayInProcess(
  inputs,
  { path, partitions, options, analysis = [], onNotice = undefined, kind = 'loaded' },
) {
  const sink = new Sink({ path, isCatchingUp: true }, RESULT_SCHEMA, onNotice);
  const store = async (results) => results.flatMap((result) => sink.store(result) ?? []);
  const receipts = new Receipts();
  const parts = {
    transport: inProcessTransport(partitions, await loadAnalyses([analysis].flat())),
    receipts,
    takeResults: storeIn(store, receipts),
    receiptIfCurrent: async () => undefined,
  };
  const job = { options, reporter: { notice() {}, progress() {} }, signal: new AbortController().signal };
  await runPipeline(parts, job, async (producer) => {
    for (const input of inputs)
      await producer.produce(localFiles(input), (outcome) => expect(outcome.kind, outcome.reason).toBe(kind));
  });
  sink.close();
  return path;
}

/** Replays over any number of partitions, and returns the database. `options` are settings. */
export const replayOn = (partitions, input, options = {}) =>
  replayInProcess([input], { path: newDb(), partitions, options });

/** Replays each input as an edition through one sink, and returns the database. */
export const replayEach = (inputs, { db = newDb(), partitions = 2, ...given }) =>
  replayInProcess(inputs, { ...given, path: db, partitions, options: inputSettings(given).options });
