import type { Result } from '../core/result.js';
import type { UserTable } from '../core/user-table.js';
import type { LogReader } from '../log/log.js';
import { AcrossPlacesStage } from '../processor/stages/across-places-stage.js';
import { bytesOf, type PackedResult } from '../sink/writing/packed-result.js';
import { ResultPacker } from '../sink/writing/result-packer.js';
import type { Receipt } from '../sink/writing/sink.js';

/** Enough to keep the sink busy; more would only hold weeks in memory. */
const MAX_BYTES_UNDER_WAY = 8 * 2 ** 20;
const MAX_STORES_UNDER_WAY = 32;
/** A call to the sink's thread costs as much as some hundred rows, so small results are batched: up to this size, or for `LINGER_MS`. */
const BATCH_BYTES = 128 * 1024;
const LINGER_MS = 30;

export type Store = (results: readonly PackedResult[]) => Promise<Receipt[]>;

/** Runs the stage across places and feeds the sink, no faster than it writes, until `signal` aborts. */
export async function storeResults(
  results: LogReader<Result>,
  store: Store,
  onReceipt: (receipt: Receipt) => void,
  signal: AbortSignal,
  userTables: readonly UserTable[] = [],
): Promise<void> {
  const stage = new AcrossPlacesStage(userTables);
  const packer = new ResultPacker();
  const failed = new AbortController();
  const underWay: Array<{ readonly stored: Promise<void>; readonly bytes: number }> = [];
  let bytesUnderWay = 0;
  let batch: PackedResult[] = [];
  let batchBytes = 0;
  let linger: NodeJS.Timeout | undefined;

  const send = (): void => {
    const stored = store(batch).then((receipts) => receipts.forEach(onReceipt));
    // The failure is thrown where it is awaited, below.
    stored.catch((error: unknown) => failed.abort(error));
    underWay.push({ stored, bytes: batchBytes });
    bytesUnderWay += batchBytes;
    batch = [];
    batchBytes = 0;
  };
  const sendLingering = (): void => {
    batch.push(...packer.previews());
    if (batch.length > 0) send();
    linger = packer.hasUnsentDays ? setTimeout(sendLingering, LINGER_MS) : undefined;
  };

  const awaitOldest = async (): Promise<void> => {
    const [{ stored, bytes }] = underWay.splice(0, 1);
    bytesUnderWay -= bytes;
    await stored;
  };
  const handle = async (result: Result): Promise<void> => {
    let isUrgent = false;
    for (const merged of stage.handle(result)) {
      // The producer waits for the sink's answer to these, so they are sent at once.
      isUrgent ||= merged.kind === 'begin' || merged.kind === 'end' || merged.kind === 'abort';
      for (const packed of packer.pack(merged)) {
        batch.push(packed);
        batchBytes += bytesOf(packed);
      }
    }
    if (isUrgent || batchBytes >= BATCH_BYTES) send();
    linger ??= setTimeout(sendLingering, LINGER_MS);
    // One may always be under way, so that the next week is computed while it is written.
    while (underWay.length > (bytesUnderWay > MAX_BYTES_UNDER_WAY ? 1 : MAX_STORES_UNDER_WAY)) await awaitOldest();
  };

  try {
    await results.read(handle, AbortSignal.any([signal, failed.signal]));
  } finally {
    clearTimeout(linger);
  }
  while (underWay.length > 0) await awaitOldest();
}
