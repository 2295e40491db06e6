import { processByPlace } from '../../processor/stages/by-place-stage.js';
import { type KafkaOptions, ROLE_TOPIC_PREFIX } from '../options/kafka-options.js';
import { interruption } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { withRoleLogs } from '../with-role-logs.js';

export async function run(options: KafkaOptions): Promise<number> {
  const messages = new Messages('log');
  const signal = interruption();
  const groupId = `${options.topicPrefix ?? ROLE_TOPIC_PREFIX}.processors`;
  await withRoleLogs(options, messages, Number.POSITIVE_INFINITY, ({ events, results }) => {
    messages.say(`processing ${events.topic} into ${results.topic}, in the group ${groupId}`);
    return processByPlace(events.reader({ groupId }), results.writer, signal);
  });
  messages.say('stopped');
  return 0;
}
