import type { Event } from '../../core/event.js';
import type { Result, ResultBody } from '../../core/result.js';
import type { LogReader, LogWriter } from '../../log/log.js';
import { ANALYSES_VERSION } from '../registry.js';
import { PartitionRun } from './partition-run.js';

/** Turns events into results, each partition on its own. The same events always give the same results. */
class ByPlaceStage {
  private readonly runs = new Map<string, PartitionRun>();

  handle(event: Event): Result[] {
    const { edition, partition } = event;
    // The spread comes last: adding to a copy makes V8 build a new shape for each object, which is many times slower.
    return this.bodiesFor(event, `${edition}/${partition}`).map((body) => ({ edition, partition, ...body }));
  }

  private bodiesFor(event: Event, id: string): ResultBody[] {
    if (event.kind === 'begin') {
      this.runs.set(id, new PartitionRun(event.header));
      return [{ kind: 'begin', header: event.header, analysesVersion: ANALYSES_VERSION }];
    }
    const run = this.runs.get(id);
    if (!run) return [];
    switch (event.kind) {
      case 'rows':
        run.hold(event.batch);
        return [];
      case 'issues':
        return [event];
      case 'watermark':
        return [...run.closeDay(event.day), event];
      case 'end':
        this.runs.delete(id);
        return [...run.end(), event];
      case 'abort':
        this.runs.delete(id);
        return [event];
      case 'revoked':
        this.runs.delete(id);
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
