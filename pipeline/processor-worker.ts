import { parentPort, workerData } from 'node:worker_threads';
import { Failure } from '../core/failure.js';
import { connectKafka } from '../log/kafka/kafka-logs.js';
import { processByPlace } from '../processor/stages/by-place-stage.js';
import { loadAnalyses } from './load-analyses.js';
import type { ProcessorNews, ProcessorOrders } from './processor-thread.js';

const { settings, prefix, patienceMs, start, analysisFiles } = workerData as ProcessorOrders;
const tell = (news: ProcessorNews): void => parentPort?.postMessage(news);
const job = { patienceMs, notice: (notice: string) => tell({ notice }) };

const stopped = new AbortController();
parentPort?.once('message', () => stopped.abort());
try {
  const { events, results, close } = await connectKafka(settings, prefix, job, { isInspected: false });
  await processByPlace(events.reader({ start }), results.writer, stopped.signal, await loadAnalyses(analysisFiles));
  await close();
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  tell({ failure: error.message });
}
// Ends only this thread, whatever timers kafkajs has left.
process.exit();
