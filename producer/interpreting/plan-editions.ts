import { byCodePoint, groupBy } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import { type Fault, faultOf } from '../fault.js';
import type { Input, InputFile } from '../fetching/input-file.js';
import type { ProducerOptions } from '../options/input-options.js';
import { UnknownLayout } from '../refusal.js';
import type { Reporter } from '../reporter.js';
import type { Scratch } from '../scratch.js';
import { type RecognisedFile, recognise } from './recognise.js';

/** All the files of one source, in name order. */
export interface EditionDraft {
  readonly source: string;
  readonly files: readonly RecognisedFile[];
  readonly options: ProducerOptions;
  /** The file that `populationFile` names, at hand. */
  readonly populationFile?: InputFile;
}

export interface EditionPlan {
  readonly drafts: readonly EditionDraft[];
  readonly refusals: ReadonlyArray<Fault & { readonly source: string | null }>;
}

/** Upstream splits these by year and campaign, so a file that could not be fetched may well be part of them. */
const SPLIT_SOURCES: readonly string[] = [SOURCE.vaccineDoses, SOURCE.vaccineSummary];

/** What the parts of one split file have in common: their names, less numbers and endings. */
const stemOf = (name: string): string => name.replace(/\..*|\d+/g, '');

/** Sorts inputs into one edition for each source. If one file of a source fails, the source gets no edition. */
export async function planEditions(
  inputs: readonly Input[],
  options: ProducerOptions,
  scratch: Scratch,
  reporter: Reporter,
): Promise<EditionPlan> {
  const recognised: RecognisedFile[] = [];
  const unread: Array<{ input: Input; fault: Fault; isDamaged: boolean }> = [];
  for (const input of inputs) {
    try {
      if (input.kind === 'file') recognised.push(await recognise(input, options, scratch));
      else unread.push({ input, fault: { reason: input.reason }, isDamaged: false });
    } catch (error) {
      unread.push({
        input,
        fault: faultOf(error, { path: '', ...input }),
        isDamaged: !(error instanceof UnknownLayout),
      });
    }
  }

  const refusals: Array<EditionPlan['refusals'][number]> = [];
  const withheld = new Set<string | undefined>();
  let unidentified: Input | undefined;
  for (const { input, fault, isDamaged } of unread) {
    const file = input.kind === 'file' ? input : undefined;
    const sibling = recognised.find((other) => isDamaged && stemOf(other.input.name) === stemOf(file?.name ?? ''));
    const source = input.source ?? sibling?.source ?? (file?.mayBeOther ? undefined : options.source);
    withheld.add(source);
    if (file?.isChanging) continue;
    if (file?.mayBeOther && source === undefined && !fault.isPassing) reporter.notice(`skipped ${fault.reason}`);
    else refusals.push({ source: source ?? null, ...fault });
    if (!file && source === undefined) unidentified = input;
  }
  for (const { input, source, layout } of recognised) {
    if (input.isChanging) withheld.add(source).add(input.source);
    else if (layout.refusal) refusals.push({ source, reason: `${input.location}: ${layout.refusal}` });
    if (layout.refusal) withheld.add(source);
  }

  const drafts: EditionDraft[] = [];
  for (const [source, files] of groupBy(recognised, (file) => file.source)) {
    if (withheld.has(source)) continue;
    if (unidentified && (SPLIT_SOURCES.includes(source) || files.length > 1)) {
      refusals.push({ source, reason: `${unidentified.location} failed, and may be one of this source's files` });
    } else {
      drafts.push({
        source,
        options,
        files: files.sort((left, right) => byCodePoint(left.input.name, right.input.name)),
      });
    }
  }
  return { drafts, refusals };
}
