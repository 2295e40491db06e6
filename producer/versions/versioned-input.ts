import type { Day } from '../../core/calendar.js';
import type { DataIssue } from '../../core/edition.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import type { FileAccount } from '../interpreting/file-account.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { planned, Spelling } from '../interpreting/spelling.js';
import type { BlockStore } from '../ordering/block-store.js';
import { type Grid, gridOf } from '../ordering/grid.js';
import type { IssueSpool } from '../ordering/issue-spool.js';
import { editionOf, shapingOf } from '../ordering/read-edition.js';
import { type Reading, readRows } from '../ordering/read-rows.js';
import { takeCensus } from '../ordering/take-census.js';
import { Refusal } from '../refusal.js';
import type { KnownRows } from './known-rows.js';
import { VersionedRows } from './versioned-rows.js';
import type { Version } from './versions.js';

/** An input whose rows say when they were published or reported. It is read once, for all its versions. */
export interface VersionedInput extends Reading<VersionedRows> {
  readonly grid: Grid;
}

export async function readVersionedInput(
  draft: EditionDraft,
  store: BlockStore,
  job: EditionJob,
): Promise<VersionedInput> {
  const spelling = new Spelling(await planned(draft.files), draft.options);
  const reading = await readRows(
    draft,
    (measures, setting) => new VersionedRows(draft, measures, setting, store),
    job,
    spelling,
  );
  const { rhythm, hasWeeks, added } = reading.rows;
  if (added === 0) {
    const fault = reading.rows.inOrder()[0]?.accounts.find((account) => account?.firstFault)?.firstFault;
    const example = fault ? `. On line ${fault.line}: ${fault.cause}${fault.remedy ? ` (${fault.remedy})` : ''}` : '';
    throw new Refusal(draft.files[0].input.location, `it has no data rows that have a value${example}`);
  }
  rhythm.hasWeeks = hasWeeks;
  return { ...reading, grid: gridOf(rhythm, draft.options) };
}

/** What reading a file of these rows alone would have given. */
export function readingOf(
  input: VersionedInput,
  known: KnownRows,
  publishedAt: string,
  accounts: readonly FileAccount[],
  store: BlockStore,
): Reading {
  const { draft } = input;
  const rows = input.rows.sibling(draft.options.until, store);
  known.copyInto(rows);
  const options = { ...draft.options, publishedAt: draft.options.publishedAt ?? publishedAt };
  return { ...input, draft: { ...draft, options }, rows, accounts };
}

export async function versionOf(
  reading: Reading,
  known: KnownRows,
  grid: Grid,
  issues: readonly IssueSpool[],
  job: EditionJob,
  reportedThrough?: Day,
): Promise<Version> {
  const { draft } = reading;
  const shaping = shapingOf(reading, grid, reportedThrough);
  const census = await takeCensus(shaping, draft.files[0].input.location, job.signal);
  function* batches(): Generator<DataIssue[]> {
    for (const spool of issues) yield* spool.batches();
  }
  return { draft, edition: { ...editionOf(reading, shaping, census), issues: batches() }, digest: known.digest() };
}
