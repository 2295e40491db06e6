import { connectKafka, type KafkaLogs } from '../log/kafka/kafka-logs.js';
import { type KafkaOptions, kafkaSettings, ROLE_TOPIC_PREFIX } from './options/kafka-options.js';
import type { Messages } from './terminal/messages.js';

/** Runs one of the separate roles on its topics. */
export async function withRoleLogs<Value>(
  options: KafkaOptions,
  messages: Messages,
  patienceMs: number,
  work: (logs: KafkaLogs) => Promise<Value>,
): Promise<Value> {
  const prefix = options.topicPrefix ?? ROLE_TOPIC_PREFIX;
  const logs = await connectKafka(kafkaSettings(options), prefix, { notice: messages.notice, patienceMs });
  try {
    return await work(logs);
  } finally {
    await logs.close();
  }
}
