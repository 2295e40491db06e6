import { messageOf } from '../core/failure.js';
import { ifGiven } from '../core/option-values.js';
import { UsageError } from '../core/usage-error.js';
import { RESULT_SCHEMA } from '../processor/registry.js';
import { type AsOf, parseAsOf } from '../sink/reading/as-of.js';
import { Snapshot } from '../sink/reading/snapshot.js';

/** Runs `work` on the database as it is now, or as it stood at `asOf`. */
export async function withSnapshot<Value>(
  { db, asOf }: { readonly db: string; readonly asOf?: string },
  work: (snapshot: Snapshot) => Value | Promise<Value>,
): Promise<Value> {
  const snapshot = new Snapshot(db, RESULT_SCHEMA, ifGiven(asOf, asOfFlag));
  try {
    return await work(snapshot);
  } finally {
    snapshot.close();
  }
}

function asOfFlag(text: string): AsOf {
  try {
    return parseAsOf(text);
  } catch (error) {
    throw new UsageError(`--as-of: ${messageOf(error)}`);
  }
}
