import { connectKafka, type KafkaLogs } from '../log/kafka/kafka-logs.js';
import type { SourceStates } from './monitoring/source-states.js';
import { type MetricsOptions, withMonitoring } from './monitoring/with-monitoring.js';
import { type KafkaOptions, kafkaSettings, ROLE_TOPIC_PREFIX } from './options/kafka-options.js';
import type { Messages } from './terminal/messages.js';

export type RoleOptions = KafkaOptions & MetricsOptions;

/** Runs one of the separate roles on its topics, with its metrics if they are asked for. */
export function withRoleLogs<Value>(
  options: RoleOptions,
  messages: Messages,
  maxOutageMs: number,
  work: (logs: KafkaLogs, sources: SourceStates, prefix: string) => Promise<Value>,
): Promise<Value> {
  const [settings, prefix] = [kafkaSettings(options), options.topicPrefix ?? ROLE_TOPIC_PREFIX];
  return withMonitoring(options, messages, async (sources) => {
    const logs = await connectKafka(settings, prefix, { notice: messages.notice, maxOutageMs });
    try {
      return await work(logs, sources, prefix);
    } finally {
      await logs.close();
    }
  });
}
