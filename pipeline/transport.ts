import type { Event } from '../core/event.js';
import type { Result } from '../core/result.js';
import { InProcessLog } from '../log/in-process/in-process-log.js';
import type { ClusterJob } from '../log/kafka/cluster.js';
import type { KafkaSettings } from '../log/kafka/settings.js';
import type { LogReader, LogWriter } from '../log/log.js';
import { processByPlace } from '../processor/stages/by-place-stage.js';
import type { LoadedAnalysis } from '../processor/user-analysis/per-place.js';
import { runProcessorThread } from './processor-thread.js';

/** The two logs of a pipeline within one process, and the stage between them. */
export interface Transport {
  readonly events: LogWriter<Event>;
  readonly results: LogReader<Result>;
  processByPlace(signal: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

export interface KafkaRoute {
  readonly settings: KafkaSettings;
  readonly topicPrefix: string | undefined;
  readonly maxOutageMs: number;
}

export function inProcessTransport(partitions = 1, analyses: readonly LoadedAnalysis[] = []): Transport {
  const events = new InProcessLog<Event>(partitions);
  const results = new InProcessLog<Result>();
  return {
    events,
    results,
    processByPlace: (signal) => processByPlace(events, results, signal, analyses),
    close: async () => {},
  };
}

/** It stores only this run's editions: what an earlier run left in the topics may be older than the database. */
export async function kafkaTransport(
  settings: KafkaSettings,
  prefix: string,
  job: ClusterJob,
  isOwn: (edition: string) => boolean,
  analyses: readonly LoadedAnalysis[],
): Promise<Transport> {
  const { connectKafka } = await import('../log/kafka/kafka-logs.js');
  const { events, results, close } = await connectKafka(settings, prefix, job);
  const [eventsEnd, resultsEnd] = await Promise.all([events.endOffsets(), results.endOffsets()]);
  const config = {
    settings,
    prefix,
    maxOutageMs: job.maxOutageMs,
    start: eventsEnd,
    analysisFiles: analyses.map(({ declared }) => declared.origin),
  };
  return {
    events: events.writer,
    results: results.reader({ start: resultsEnd, wants: isOwn }),
    processByPlace: (signal) => runProcessorThread(config, job.notice, signal),
    close,
  };
}
