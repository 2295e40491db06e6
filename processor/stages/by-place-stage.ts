import { entryOf } from '../../core/collections.js';
import type { Event } from '../../core/event.js';
import type { Recipe, Result, ResultBody } from '../../core/result.js';
import type { LogReader, LogWriter } from '../../log/log.js';
import type { Analysis } from '../analysis.js';
import { ANALYSES, recipeOf } from '../registry.js';
import { AnalysisFailure, type LoadedAnalysis, perPlaceAnalysis } from '../user-analysis/per-place.js';
import { PartitionRun } from './partition-run.js';

/** Turns events into results, each partition on its own. The same events always give the same results. */
class ByPlaceStage {
  /** By partition, and then by edition. */
  private readonly runs = new Map<number, Map<string, PartitionRun>>();
  private readonly analyses: readonly Analysis[];
  private readonly recipe: Recipe;

  constructor(userAnalyses: readonly LoadedAnalysis[]) {
    this.analyses = [...ANALYSES, ...userAnalyses.map(perPlaceAnalysis)];
    this.recipe = recipeOf(userAnalyses.map(({ declared }) => declared));
  }

  /** A fault in a user's analysis aborts its edition, and the stage goes on with the next. */
  handle(event: Event): Result[] {
    try {
      return this.advance(event);
    } catch (error) {
      if (!(error instanceof AnalysisFailure)) throw error;
      const { edition, partition } = event;
      this.runs.get(partition)?.delete(edition);
      return [{ edition, partition, kind: 'abort', reason: error.message, isPermanent: true }];
    }
  }

  private advance(event: Event): Result[] {
    const { edition, partition } = event;
    const runs = entryOf(this.runs, partition, () => new Map<string, PartitionRun>());
    // The spread comes last: adding to a copy makes V8 build a new shape for each object, which is many times slower.
    const addressed = (body: ResultBody): Result => ({ edition, partition, ...body });
    if (event.kind === 'begin') {
      runs.set(edition, new PartitionRun(event.header, this.analyses));
      return [addressed({ kind: 'begin', header: event.header, recipe: this.recipe })];
    }
    const run = runs.get(edition);
    if (!run) return [];
    switch (event.kind) {
      case 'rows':
        run.hold(event.batch);
        return [];
      case 'issues':
        return [event];
      case 'watermark':
        return [...run.closeDay(event.day).map(addressed), event];
      case 'end':
        runs.delete(edition);
        return [...run.end().map(addressed), event];
      case 'abort':
        runs.delete(edition);
        return [event];
      case 'revoked':
        runs.delete(edition);
        return [];
    }
  }
}

/** Runs the stage between two logs until `signal` aborts. */
export function processByPlace(
  events: LogReader<Event>,
  results: LogWriter<Result>,
  signal: AbortSignal,
  userAnalyses: readonly LoadedAnalysis[] = [],
): Promise<void> {
  const stage = new ByPlaceStage(userAnalyses);
  return events.read(async (event) => {
    for (const result of stage.handle(event)) await results.append(result);
    // Once this returns, the reader may record the edition as done, and nobody would compute it again.
    if (event.kind === 'end' || event.kind === 'abort') await results.flush();
  }, signal);
}
