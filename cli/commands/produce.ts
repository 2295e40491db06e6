import { durationMs, ifGiven } from '../../core/option-values.js';
import { counted } from '../../core/wording.js';
import { followInputs } from '../../pipeline/follow-inputs.js';
import { replayInputs } from '../../pipeline/replay-inputs.js';
import { type InputOptions, inputSettings } from '../../producer/options/input-options.js';
import { type Destination, Producer, type Refused } from '../../producer/sending/producer.js';
import { type KafkaOptions, ONE_SHOT_PATIENCE_MS } from '../options/kafka-options.js';
import { INTERRUPTED_EXIT_CODE, interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { describeOutcome } from '../terminal/outcomes.js';
import { withRoleLogs } from '../with-role-logs.js';

/** A producer has no database, so this is all that it can know. */
interface Dispatch {
  readonly kind: 'dispatch';
  readonly source: string;
  readonly summary: string;
}

export async function run(
  inputs: string[],
  options: InputOptions & KafkaOptions & { readonly every?: string },
): Promise<number> {
  const everyMs = ifGiven(options.every, (text) => durationMs('--every', text));
  const messages = new Messages(everyMs ? 'log' : 'plain');
  const signal = interruption();
  const job = { ...inputSettings(options), inputs, reporter: messages, signal };
  let hasRefused = false;
  const report = (outcome: Dispatch | Refused): void => {
    hasRefused ||= outcome.kind === 'refused';
    messages.say(outcome.kind === 'refused' ? describeOutcome(outcome) : `${outcome.source}: ${outcome.summary}`);
  };

  await withRoleLogs(options, messages, everyMs ? Number.POSITIVE_INFINITY : ONE_SHOT_PATIENCE_MS, ({ events }) => {
    const lastSent = new Map<string, string>();
    const destination: Destination<Dispatch> = {
      log: events.writer,
      receiptIfCurrent: async (source, fingerprint) =>
        lastSent.get(source) === fingerprint
          ? { kind: 'dispatch', source, summary: 'unchanged, nothing to send' }
          : undefined,
      expect: (_token, { source, fingerprint, rows }) => ({
        isDeclined: () => false,
        async waitFor() {
          signal.throwIfAborted();
          lastSent.set(source, fingerprint);
          return {
            kind: 'dispatch',
            source,
            summary: `sent ${counted(rows, 'row')} to ${events.topic}; the sink says if they load`,
          };
        },
      }),
    };
    const producer = new Producer(destination, job);
    return untilAborted(signal, () =>
      everyMs ? followInputs(producer, { ...job, everyMs }, report) : replayInputs(producer, job, report),
    );
  });
  if (everyMs) return 0;
  if (signal.aborted) return INTERRUPTED_EXIT_CODE;
  return hasRefused ? 1 : 0;
}
