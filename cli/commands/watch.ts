import { causeOf, codeOf, Failure } from '../../core/failure.js';
import { durationMs, ifGiven, wrongValue } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';
import { counted } from '../../core/wording.js';
import type { Destination } from '../../pipeline/watching/message.js';
import type { Listing } from '../../pipeline/watching/plan.js';
import { runWatch } from '../../pipeline/watching/run-watch.js';
import { webhook } from '../../pipeline/watching/webhook.js';
import { type MetricsOptions, withMonitoring } from '../monitoring/with-monitoring.js';
import { type KafkaOptions, kafkaRoute } from '../options/kafka-options.js';
import { INTERRUPTED_EXIT_CODE, interruption, whenAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { printable } from '../terminal/printable.js';

interface WatchOptions extends KafkaOptions, MetricsOptions {
  readonly db: string;
  readonly key?: readonly string[];
  readonly since?: string;
  readonly once?: boolean;
  readonly state?: string;
  readonly timeout?: string;
  readonly format: 'text' | 'json';
  readonly notify?: string;
  readonly topic?: string;
}

/** Once nobody reads the output, as after `head`, the watch ends where it is. */
function standardOutput(format: WatchOptions['format'], closed: AbortController): Destination {
  return {
    async deliver({ message, lines }) {
      const text = format === 'json' ? `${JSON.stringify(message)}\n` : `${lines.map(printable).join('\n')}\n\n`;
      const error = await new Promise((done) => process.stdout.write(text, done));
      if (codeOf(error) === 'EPIPE') closed.abort();
      if (error) throw new Failure(`cannot write the output: ${causeOf(error)}`);
    },
  };
}

export async function run(query: string | undefined, options: WatchOptions): Promise<number> {
  const { topic: topicName, notify, once } = options;
  const messages = new Messages(once ? 'plain' : 'log');
  const { notice } = messages;
  const [interrupted, closed] = [interruption(), new AbortController()];
  const signal = AbortSignal.any([interrupted, closed.signal]);
  const timeoutMs = ifGiven(options.timeout, (text) => durationMs('--timeout', text));
  const kafka = kafkaRoute(options, Number.POSITIVE_INFINITY);
  if ((topicName === undefined) !== (kafka === undefined)) throw new UsageError('--topic and --brokers go together');
  if (topicName !== undefined && !/^[\w.-]{1,249}$/.test(topicName))
    throw wrongValue('--topic', topicName, 'made of letters, digits, ".", "_" and "-"');

  let count = 0;
  await withMonitoring(options, messages, async (states) => {
    const hook = notify ? [webhook(notify, { notice, onFailing: states.noteWatch })] : [];
    const topic =
      kafka && topicName
        ? [
            await (await import('../../pipeline/watching/changelog-topic.js')).changelogTopic(
              kafka.settings,
              topicName,
              { notice, maxOutageMs: kafka.maxOutageMs },
            ),
          ]
        : [];
    const counter: Destination = { deliver: async () => void count++ };
    const onListing = ({ editions }: Listing): void => {
      states.bySource.clear();
      for (const { source, last_date, loaded_at } of editions)
        states.noteEdition(source, last_date, Date.parse(loaded_at));
    };
    states.noteWatch(false);
    if (!once) messages.say(`watching ${options.db}; Ctrl-C stops`);
    const destinations = [...topic, ...hook, standardOutput(options.format, closed), counter];
    // A broker that is away is waited for with no end, but the position is safe at any moment.
    await Promise.race([
      runWatch({ ...options, query, timeoutMs, destinations, notice, onListing, signal }),
      ...(kafka ? [whenAborted(signal)] : []),
    ]);
    await topic[0]?.close();
  });
  if (!closed.signal.aborted) messages.say(once ? counted(count, 'message') : 'stopped');
  return once && interrupted.aborted ? INTERRUPTED_EXIT_CODE : 0;
}
