import { byCodePoint, groupBy } from '../log/collections.js';
import { SOURCE } from '../log/edition.js';
import { causeOf, codeOf } from '../log/failure.js';
import type { Input, InputFile, MissingFile } from './inputs/input-file.js';
import type { ReadingOptions } from './options.js';
import { type RecognisedFile, recognise } from './reading/recognise.js';
import { Refusal } from './refusal.js';
import type { Reporter } from './reporter.js';
import type { Scratch } from './scratch.js';

/** All the files of one source, in name order. */
export interface EditionDraft {
  readonly source: string;
  readonly files: readonly RecognisedFile[];
}

export interface EditionPlan {
  readonly drafts: readonly EditionDraft[];
  readonly refusals: ReadonlyArray<{ readonly source: string | null; readonly reason: string }>;
}

/** Upstream splits these by year and campaign, so a file that could not be fetched may well be part of them. */
const SPLIT_SOURCES: readonly string[] = [SOURCE.vaccineDoses, SOURCE.vaccineSummary];

/** Sorts inputs into one edition for each source. If one file of a source fails, the source gets no edition. */
export async function planEditions(
  inputs: readonly Input[],
  options: ReadingOptions,
  scratch: Scratch,
  reporter: Reporter,
): Promise<EditionPlan> {
  const recognised: RecognisedFile[] = [];
  const failures: Array<Pick<MissingFile, 'source' | 'reason'>> = [];
  const withheld = new Set<string | undefined>();
  let unidentified: MissingFile | undefined;

  for (const input of inputs) {
    const expected = input.source ?? (input.kind === 'file' && input.mayBeOther ? undefined : options.own?.name);
    const result = input.kind === 'file' ? await tryToRecognise(input, options, scratch) : input.reason;
    if (input.kind === 'file' && input.isChanging) {
      withheld.add(expected).add(typeof result === 'string' ? undefined : result.source);
    } else if (typeof result !== 'string') {
      const { refusal } = result.layout;
      if (refusal) failures.push({ source: result.source, reason: `${input.location}: ${refusal}` });
      else recognised.push(result);
    } else if (input.kind === 'file' && input.mayBeOther && expected === undefined) {
      reporter.notice(`skipped ${result}`);
    } else {
      failures.push({ source: expected, reason: result });
      if (input.kind === 'missing' && expected === undefined) unidentified = input;
    }
  }

  for (const { source } of failures) withheld.add(source);
  const drafts: EditionDraft[] = [];
  for (const [source, files] of groupBy(recognised, (file) => file.source)) {
    if (withheld.has(source)) continue;
    if (unidentified && (SPLIT_SOURCES.includes(source) || files.length > 1)) {
      failures.push({ source, reason: `${unidentified.location} failed, and may be one of this source's files` });
    } else {
      drafts.push({ source, files: files.sort((left, right) => byCodePoint(left.input.name, right.input.name)) });
    }
  }
  return { drafts, refusals: failures.map(({ source, reason }) => ({ source: source ?? null, reason })) };
}

/** The file with its layout, or why it has none. */
async function tryToRecognise(
  input: InputFile,
  options: ReadingOptions,
  scratch: Scratch,
): Promise<RecognisedFile | string> {
  try {
    return await recognise(input, options, scratch);
  } catch (error) {
    return reasonToRefuse(error, input.location);
  }
}

/** The message for a refusal or a fault of the file system. Any other error is thrown on. */
export function reasonToRefuse(error: unknown, location: string): string {
  if (error instanceof Refusal) return error.message;
  if (/^E[A-Z]+$/.test(codeOf(error))) return `${location}: ${causeOf(error)}`;
  throw error;
}
