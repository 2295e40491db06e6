import type { EditionJob } from '../interpreting/edition-job.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import type { BlockStore } from '../ordering/block-store.js';
import { ColumnVersions } from './column-versions.js';
import { datedFiles } from './dated-files.js';
import { ReportVersions } from './report-versions.js';
import { readVersionedInput } from './versioned-input.js';
import type { Versions } from './versions.js';

/** The versions of an input, in whichever of the three forms its options name. `loaded` has the times of earlier editions. */
export async function openVersions(
  draft: EditionDraft,
  loaded: ReadonlySet<string>,
  store: BlockStore,
  job: EditionJob,
): Promise<Versions> {
  if (draft.options.editionPerFile) return datedFiles(draft, job);
  const input = await readVersionedInput(draft, store, job);
  return draft.options.reportDate === undefined
    ? new ColumnVersions(input, job, loaded)
    : new ReportVersions(input, job);
}
