import { durationMs, ifGiven } from '../../core/option-values.js';
import { UsageError } from '../../core/usage-error.js';
import { followInputs } from '../../pipeline/follow-inputs.js';
import { replayInputs } from '../../pipeline/replay-inputs.js';
import { type InputOptions, inputSettings } from '../../producer/options/input-options.js';
import { Producer, type Refused, type VersionStep } from '../../producer/sending/producer.js';
import { type Dispatch, dispatchTo, RESEND_AFTER_MS } from '../dispatches.js';
import { ONE_SHOT_MAX_OUTAGE_MS } from '../options/kafka-options.js';
import { INTERRUPTED_EXIT_CODE, interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { describeOutcome } from '../terminal/outcomes.js';
import { aboutVersion } from '../terminal/version-log.js';
import { type RoleOptions, withRoleLogs } from '../with-role-logs.js';

type ProduceOptions = InputOptions & RoleOptions & { readonly every?: string };

export async function run(inputs: string[], options: ProduceOptions): Promise<number> {
  const everyMs = ifGiven(options.every, (text) => durationMs('--every', text));
  if (!everyMs && options.metricsPort !== undefined) throw new UsageError('--metrics-port goes with --every');
  const messages = new Messages(everyMs ? 'log' : 'plain');
  const signal = interruption();
  const job = { ...inputSettings(options), inputs, reporter: messages, signal };
  const maxOutageMs = everyMs ? Number.POSITIVE_INFINITY : ONE_SHOT_MAX_OUTAGE_MS;
  let hasRefused = false;

  await withRoleLogs(options, messages, maxOutageMs, ({ events }, sources) => {
    const report = (outcome: Dispatch | Refused, version?: VersionStep): void => {
      hasRefused ||= outcome.kind === 'refused' && version?.isLast !== false;
      if (outcome.kind === 'refused') sources.noteOutcome(outcome);
      else sources.noteSuccess(outcome.source);
      const line = outcome.kind === 'refused' ? describeOutcome(outcome) : `${outcome.source}: ${outcome.summary}`;
      messages.say(line + aboutVersion(version));
    };
    const producer = new Producer(dispatchTo(events.writer, events.topic.name, sources, signal), job);
    const following = { resendAfterMs: RESEND_AFTER_MS, onCheck: sources.noteCheck };
    return untilAborted(signal, () =>
      everyMs ? followInputs(producer, { ...job, ...following, everyMs }, report) : replayInputs(producer, job, report),
    );
  });
  if (everyMs) return 0;
  if (signal.aborted) return INTERRUPTED_EXIT_CODE;
  return hasRefused ? 1 : 0;
}
