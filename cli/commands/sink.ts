import { withSink } from '../../pipeline/sink-thread.js';
import { storeResults } from '../../pipeline/store-results.js';
import type { KafkaOptions } from '../options/kafka-options.js';
import { interruption } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { describeOutcome } from '../terminal/outcomes.js';
import { withRoleLogs } from '../with-role-logs.js';

export async function run(options: KafkaOptions & { readonly db: string }): Promise<number> {
  const messages = new Messages('log');
  const signal = interruption();
  await withRoleLogs(options, messages, Number.POSITIVE_INFINITY, ({ results }) =>
    withSink({ path: options.db, topic: results.topic }, async (sink) => {
      const progress = await sink.call('logProgress', results.topic);
      const settled = new Set(progress.settled);
      const reader = results.reader({
        start: new Map(progress.resumeFrom === undefined ? [] : [[0, progress.resumeFrom]]),
        wants: (edition) => !settled.has(edition),
      });
      messages.say(`storing ${results.topic} in ${options.db}`);
      await storeResults(
        reader,
        (merged) => sink.call('store', merged),
        ({ outcome }) => messages.say(describeOutcome(outcome)),
        signal,
      );
    }),
  );
  messages.say('stopped');
  return 0;
}
