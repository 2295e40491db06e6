import { entryOf } from '../../core/collections.js';
import type { Event } from '../../core/event.js';
import type { Result, ResultBody } from '../../core/result.js';
import type { LogReader, LogWriter } from '../../log/log.js';
import { ANALYSES_VERSION } from '../registry.js';
import { PartitionRun } from './partition-run.js';

/** Turns events into results, each partition on its own. The same events always give the same results. */
class ByPlaceStage {
  /** By partition, and then by edition. */
  private readonly runs = new Map<number, Map<string, PartitionRun>>();

  handle(event: Event): Result[] {
    const { edition, partition } = event;
    const runs = entryOf(this.runs, partition, () => new Map<string, PartitionRun>());
    // The spread comes last: adding to a copy makes V8 build a new shape for each object, which is many times slower.
    const addressed = (body: ResultBody): Result => ({ edition, partition, ...body });
    if (event.kind === 'begin') {
      runs.set(edition, new PartitionRun(event.header));
      return [addressed({ kind: 'begin', header: event.header, analysesVersion: ANALYSES_VERSION })];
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
): Promise<void> {
  const stage = new ByPlaceStage();
  return events.read(async (event) => {
    for (const result of stage.handle(event)) await results.append(result);
    // Once this returns, the reader may record the edition as done, and nobody would compute it again.
    if (event.kind === 'end' || event.kind === 'abort') await results.flush();
  }, signal);
}
