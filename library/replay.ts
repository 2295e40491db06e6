import type { Outcome } from '../core/outcome.js';
import { DEFAULT_DATABASE } from '../pipeline/default-database.js';
import { loadAnalyses } from '../pipeline/load-analyses.js';
import { loadInto } from '../pipeline/load-into.js';
import { replayInputs } from '../pipeline/replay-inputs.js';
import { withSink } from '../pipeline/sink-thread.js';
import type { UserAnalysis } from '../processor/user-analysis/types.js';
import { type InputOptions, inputSettings } from '../producer/options/input-options.js';

export interface ReplayOptions extends InputOptions {
  /** The SQLite file; `epistream.db` by default. */
  readonly db?: string;
  /** Analyses of your own, each as its file or as the object itself. */
  readonly analysis?: string | UserAnalysis | ReadonlyArray<string | UserAnalysis>;
  /** Aborting it undoes the edition under way, and rejects with its reason. */
  readonly signal?: AbortSignal;
  /** Gets what the command would print as a note, such as how many rows were set aside. */
  readonly onNotice?: (text: string) => void;
}

/**
 * Replays inputs into a database, and resolves with each source's outcome.
 * A refused input is an outcome. A missing file, or a database that cannot be written, rejects.
 */
export async function replay(inputs: string | readonly string[], options: ReplayOptions = {}): Promise<Outcome[]> {
  const { db = DEFAULT_DATABASE, signal = new AbortController().signal, onNotice = () => {} } = options;
  if (inputs.length === 0) return [];
  const reporter = { notice: onNotice, progress: () => {} };
  const analyses = await loadAnalyses([options.analysis ?? []].flat());
  const job = { ...inputSettings(options), analyses, inputs: [inputs].flat(), reporter, signal };
  const outcomes: Outcome[] = [];
  await withSink({ path: db, notice: onNotice }, (sink) =>
    loadInto(sink, job, undefined, (producer, stopped) =>
      replayInputs(producer, { ...job, signal: stopped }, (outcome, version) => {
        if (version?.isLast !== false) outcomes.push(outcome);
        else if (outcome.kind === 'refused')
          onNotice(`${outcome.source}: skipped the version of ${version.publishedAt}: ${outcome.reason}`);
      }),
    ),
  );
  signal.throwIfAborted();
  // A refusal carries more inside the pipeline than is promised here.
  return outcomes.map((one) =>
    one.kind === 'refused' ? { kind: one.kind, source: one.source, reason: one.reason } : one,
  );
}
