import { isFailure, type Outcome } from '../../core/outcome.js';
import { type SinkThread, withSink } from '../../pipeline/sink-thread.js';
import { type InputOptions, inputSettings } from '../../producer/options/input-options.js';
import type { AnalysisOptions } from '../options/flags.js';
import { type KafkaOptions, kafkaRoute, ONE_SHOT_MAX_OUTAGE_MS } from '../options/kafka-options.js';
import { INTERRUPTED_EXIT_CODE, interruption, untilAborted } from '../terminal/interruption.js';
import { Messages } from '../terminal/messages.js';
import { commandLine, missingComplements } from '../terminal/outcomes.js';
import { VersionLog } from '../terminal/version-log.js';
import { type ServeOptions, withDashboard } from '../with-dashboard.js';

type ReplayOptions = InputOptions & AnalysisOptions & KafkaOptions & ServeOptions & { readonly dryRun?: boolean };

export async function run(inputs: string[], options: ReplayOptions): Promise<number> {
  const messages = new Messages();
  const signal = interruption();
  const job = { ...inputSettings(options), inputs, reporter: messages, signal };
  const kafka = kafkaRoute(options, ONE_SHOT_MAX_OUTAGE_MS);
  if (options.dryRun) return (await import('./dry-run.js')).dryRun(job, options.db, messages);
  const outcomes: Outcome[] = [];
  const log = new VersionLog(messages);
  let wasInterrupted = false;

  const load = async (sink: SinkThread): Promise<void> => {
    // Loaded only now, while the sink's thread starts.
    const [{ loadInto }, { replayInputs }, { loadAnalyses }] = await Promise.all([
      import('../../pipeline/load-into.js'),
      import('../../pipeline/replay-inputs.js'),
      import('../../pipeline/load-analyses.js'),
    ]);
    await loadInto(sink, { ...job, analyses: await loadAnalyses(options.analysis) }, kafka, (producer, stopped) =>
      replayInputs(producer, { ...job, signal: stopped }, (outcome, version) => {
        // Publishers slip, so of an input's versions only the newest must load.
        if (version?.isLast !== false) outcomes.push(outcome);
        log.tell(outcome, version);
      }),
    );
    await summarise(outcomes, sink, options.db, messages);
  };

  // The database is let go once it is loaded, even if the dashboard stays up.
  await withDashboard(options, messages, signal, async () => {
    await untilAborted(signal, () => withSink({ path: options.db, notice: messages.notice }, load));
    wasInterrupted = signal.aborted;
    return { keepServing: !outcomes.every(isFailure) };
  });
  if (wasInterrupted) return INTERRUPTED_EXIT_CODE;
  return outcomes.some(isFailure) ? 1 : 0;
}

async function summarise(
  outcomes: readonly Outcome[],
  sink: SinkThread,
  db: string,
  messages: Messages,
): Promise<void> {
  const replayed = outcomes.filter((outcome) => !isFailure(outcome)).map(({ source }) => source);
  const stored = (await sink.call('currentEditions')).map(({ source }) => source);
  for (const hint of missingComplements(replayed, stored)) messages.notice(hint);
  if (!outcomes.some(({ kind }) => kind === 'loaded')) return;
  const seconds = (performance.now() / 1000).toFixed(1);
  messages.say(
    `Done in ${seconds} s. For the tables: ${commandLine('query', db)}. For charts: ${commandLine('serve', db)}`,
  );
}
