import type { EditionHeader } from '../../core/edition.js';
import { refuseIfConflicting } from '../advice/repeated-rows.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import type { BlockStore } from '../ordering/block-store.js';
import { type ReadEdition, readEdition } from '../ordering/read-edition.js';
import { type EditionIdentity, identifyEdition, watchForChanges } from './identify-edition.js';

/** An edition that is ready to be sent. */
export interface Prepared {
  readonly edition: ReadEdition;
  readonly header: Omit<EditionHeader, 'partitions'>;
}

/** Reads an edition, unless `receiptIfCurrent` says that it need not be sent. Throws a refusal if it is unfit. */
export async function prepareEdition<Receipt>(
  draft: EditionDraft,
  store: BlockStore,
  job: EditionJob,
  receiptIfCurrent: (fingerprint: string) => Promise<Receipt | undefined>,
): Promise<Prepared | { readonly outcome: Receipt }> {
  const checkUnchanged = await watchForChanges(draft);
  // Reading starts at once, and is called off if the hash then shows the edition to be the current one.
  const needless = new AbortController();
  const reading = readEdition(draft, store, { ...job, signal: AbortSignal.any([job.signal, needless.signal]) });
  const checking = identifyEdition(draft).then(async (identity) => {
    // Only reading the files can tell whether --strict accepts them.
    const receipt = draft.options.strict ? undefined : await receiptIfCurrent(identity.fingerprint);
    if (receipt) needless.abort();
    return { identity, receipt };
  });
  await Promise.allSettled([reading, checking]);
  const { identity, receipt } = await checking;
  if (receipt) return { outcome: receipt };
  const edition = await reading;
  await checkUnchanged();
  refuseIfConflicting(edition.summary);
  return { edition, header: headerOf(draft, identity, edition) };
}

export function headerOf(
  { source, options }: EditionDraft,
  identity: EditionIdentity,
  { facts }: ReadEdition,
): Prepared['header'] {
  return {
    source,
    ...identity,
    ...facts,
    mayShrink: options.acceptShrink === true || (options.until !== undefined && facts.lastDay !== null),
    isRolling: options.rolling || undefined,
    synthetic: options.synthetic === true,
  };
}
