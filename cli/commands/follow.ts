import { durationMs } from '../../core/option-values.js';
import { followInputs } from '../../pipeline/follow-inputs.js';
import { loadAnalyses } from '../../pipeline/load-analyses.js';
import { loadInto } from '../../pipeline/load-into.js';
import { type SinkThread, withSink } from '../../pipeline/sink-thread.js';
import { type InputOptions, inputSettings } from '../../producer/options/input-options.js';
import type { SourceStates } from '../monitoring/source-states.js';
import { type MetricsOptions, withMonitoring } from '../monitoring/with-monitoring.js';
import type { AnalysisOptions } from '../options/flags.js';
import { type KafkaOptions, kafkaRoute } from '../options/kafka-options.js';
import { interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { describeOutcome } from '../terminal/outcomes.js';
import { aboutVersion } from '../terminal/version-log.js';
import { type ServeOptions, withDashboard } from '../with-dashboard.js';

type FollowOptions = InputOptions &
  AnalysisOptions &
  KafkaOptions &
  ServeOptions &
  MetricsOptions & { readonly every: string; readonly notify?: string };

export async function run(inputs: string[], options: FollowOptions): Promise<number> {
  const messages = new Messages('log');
  const signal = interruption();
  const everyMs = durationMs('--every', options.every);
  const job = {
    ...inputSettings(options),
    analyses: await loadAnalyses(options.analysis),
    inputs,
    everyMs,
    reporter: messages,
    signal,
  };
  const kafka = kafkaRoute(options, Number.POSITIVE_INFINITY);

  const followInto = async (sink: SinkThread, sources: SourceStates): Promise<void> => {
    const watch = options.notify
      ? (await import('../notifier.js')).notifier(options.db, options.notify, messages, sources)
      : undefined;
    const onCheck = (source: string): void => {
      sources.noteCheck(source);
      // Only after the first loads, so that a new database posts how things stand, and not a feed's whole past.
      watch?.start();
    };
    sources.recall(await sink.call('currentEditions'));
    await loadInto(sink, job, kafka, (producer, stopped) => {
      messages.say(`following into ${options.db}; Ctrl-C stops`);
      return followInputs(producer, { ...job, signal: stopped, onCheck }, (outcome, version) => {
        sources.noteOutcome(outcome);
        messages.say(describeOutcome(outcome) + aboutVersion(version));
      });
    }).finally(() => watch?.stop());
  };
  await withMonitoring(options, messages, (sources) =>
    withDashboard(options, messages, signal, async () => {
      await untilAborted(signal, () =>
        withSink({ path: options.db, notice: messages.notice }, (sink) => followInto(sink, sources)),
      );
      return { keepServing: false };
    }),
  );
  messages.say('stopped');
  return 0;
}
