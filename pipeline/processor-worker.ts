import { parentPort, workerData } from 'node:worker_threads';
import { Failure } from '../core/failure.js';
import { connectKafka } from '../log/kafka/kafka-logs.js';
import { processByPlace } from '../processor/stages/by-place-stage.js';
import { loadAnalyses } from './load-analyses.js';
import type { ProcessorConfig, ProcessorMessage } from './processor-thread.js';

const { settings, prefix, maxOutageMs, start, analysisFiles } = workerData as ProcessorConfig;
const tell = (message: ProcessorMessage): void => parentPort?.postMessage(message);
const job = { maxOutageMs, notice: (notice: string) => tell({ notice }) };

const stopped = new AbortController();
parentPort?.once('message', () => stopped.abort());
try {
  const { events, results, close } = await connectKafka(settings, prefix, job, { warnsOfSettings: false });
  await processByPlace(events.reader({ start }), results.writer, stopped.signal, await loadAnalyses(analysisFiles));
  await close();
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  tell({ failure: error.message });
}
// Ends only this thread, whatever timers kafkajs has left.
process.exit();
