import type { MergedResult, Result } from '../core/result.js';
import type { LogReader } from '../log/log.js';
import { AcrossPlacesStage } from '../processor/stages/across-places-stage.js';
import type { Settlement } from '../sink/writing/sink.js';

/** Enough to keep the sink busy; more would only hold days in memory. */
const MAX_STORES_UNDER_WAY = 8;

export type Store = (results: readonly MergedResult[]) => Promise<Settlement[]>;

/** Runs the stage across places and feeds the sink, no faster than it writes, until `signal` aborts. */
export async function storeResults(
  results: LogReader<Result>,
  store: Store,
  onSettled: (settlement: Settlement) => void,
  signal: AbortSignal,
): Promise<void> {
  const stage = new AcrossPlacesStage();
  const underWay: Promise<void>[] = [];
  await results.read(async (result) => {
    const merged = stage.handle(result);
    if (merged.length === 0) return;
    const stored = store(merged).then((settlements) => settlements.forEach(onSettled));
    // It is awaited in its turn, below.
    stored.catch(() => {});
    underWay.push(stored);
    const isLast = merged.some(({ kind }) => kind === 'end' || kind === 'abort');
    while (underWay.length > (isLast ? 0 : MAX_STORES_UNDER_WAY)) await underWay.shift();
  }, signal);
}
