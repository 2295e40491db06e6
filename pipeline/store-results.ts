import type { Result } from '../core/result.js';
import type { LogReader } from '../log/log.js';
import { AcrossPlacesStage } from '../processor/stages/across-places-stage.js';
import type { PackedResult } from '../sink/writing/packed-result.js';
import { ResultPacker } from '../sink/writing/result-packer.js';
import type { Settlement } from '../sink/writing/sink.js';

/** Enough to keep the sink busy; more would only hold weeks in memory. */
const MAX_STORES_UNDER_WAY = 3;
/** A call to the sink's thread costs as much as some hundred rows, so small results wait for company. */
const BATCH_BYTES = 128 * 1024;
const LINGER_MS = 30;

export type Store = (results: readonly PackedResult[]) => Promise<Settlement[]>;

function bytesOf(result: PackedResult): number {
  if (result.kind === 'week') return result.figures.byteLength + result.ranks.byteLength;
  if (result.kind === 'window') return result.json.length;
  if (result.kind === 'issues') return 100 * result.issues.length;
  // The producer is waiting to hear what the sink makes of a beginning or an end.
  return result.kind === 'places' ? 100 * result.places.length : BATCH_BYTES;
}

/** Runs the stage across places and feeds the sink, no faster than it writes, until `signal` aborts. */
export async function storeResults(
  results: LogReader<Result>,
  store: Store,
  onSettled: (settlement: Settlement) => void,
  signal: AbortSignal,
): Promise<void> {
  const stage = new AcrossPlacesStage();
  const packer = new ResultPacker();
  const underWay: Promise<void>[] = [];
  let batch: PackedResult[] = [];
  let batchBytes = 0;
  let linger: NodeJS.Timeout | undefined;

  const send = (): void => {
    const stored = store(batch).then((settlements) => settlements.forEach(onSettled));
    // It is awaited in its turn, below.
    stored.catch(() => {});
    underWay.push(stored);
    batch = [];
    batchBytes = 0;
  };
  const sendLingering = (): void => {
    batch.push(...packer.previews());
    if (batch.length > 0) send();
    linger = packer.hasUnseenDays ? setTimeout(sendLingering, LINGER_MS) : undefined;
  };

  try {
    await results.read(async (result) => {
      let isLast = false;
      for (const merged of stage.handle(result)) {
        isLast ||= merged.kind === 'end' || merged.kind === 'abort';
        for (const packed of packer.pack(merged)) {
          batch.push(packed);
          batchBytes += bytesOf(packed);
        }
      }
      if (batchBytes >= BATCH_BYTES) send();
      linger ??= setTimeout(sendLingering, LINGER_MS);
      while (underWay.length > (isLast ? 0 : MAX_STORES_UNDER_WAY)) await underWay.shift();
    }, signal);
  } finally {
    clearTimeout(linger);
  }
}
