import type { Event } from '../../log/event.js';
import { InProcessLog } from '../../log/in-process/in-process-log.js';
import type { ClusterJob } from '../../log/kafka/cluster.js';
import type { KafkaSettings } from '../../log/kafka/settings.js';
import type { LogReader, LogWriter } from '../../log/log.js';
import type { Result } from '../../log/result.js';

/** Both ends of both logs, for a pipeline within one process. */
export interface Transport {
  readonly events: { readonly writer: LogWriter<Event>; readonly reader: LogReader<Event> };
  readonly results: { readonly writer: LogWriter<Result>; readonly reader: LogReader<Result> };
  close(): Promise<void>;
}

export function inProcessTransport(partitions = 1): Transport {
  const events = new InProcessLog<Event>(partitions);
  const results = new InProcessLog<Result>();
  return {
    events: { writer: events, reader: events },
    results: { writer: results, reader: results },
    close: async () => {},
  };
}

/** It reads only this run's editions: what an earlier run left in the topics may be older than the database. */
export async function kafkaTransport(
  settings: KafkaSettings,
  prefix: string,
  job: ClusterJob,
  isOwn: (edition: string) => boolean,
): Promise<Transport> {
  const { connectKafka } = await import('../../log/kafka/kafka-logs.js');
  const { events, results, close } = await connectKafka(settings, prefix, job);
  const [eventReader, resultReader] = await Promise.all([events.readerFromNow(isOwn), results.readerFromNow(isOwn)]);
  return {
    events: { writer: events.writer, reader: eventReader },
    results: { writer: results.writer, reader: resultReader },
    close,
  };
}
