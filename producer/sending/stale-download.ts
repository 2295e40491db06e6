import type { PastEdition } from '../../core/edition.js';
import { commitOf } from '../fetching/input-file.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { identifyEdition } from './identify-edition.js';

/**
 * Whether downloads that too few checks in a row have given are older than the source's current edition, as when a cache
 * or a replica lags behind the repository that `history` has just read.
 */
export async function isStaleDownload(draft: EditionDraft, past: readonly PastEdition[]): Promise<boolean> {
  const current = past.at(-1);
  if (!current || !draft.files.some(({ input }) => input.isUnconfirmed)) return false;
  // What is wrong with the files is reported when they are read.
  const identity = await identifyEdition(draft).catch(() => undefined);
  if (!identity || identity.sha256 === current.sha256) return false;
  if (past.some(({ sha256 }) => sha256 === identity.sha256)) return true;
  return commitOf(current.origin) !== '' && (identity.publishedAt ?? current.publishedAt) < current.publishedAt;
}
