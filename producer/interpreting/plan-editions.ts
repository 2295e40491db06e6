import { byCodePoint, groupBy } from '../../core/collections.js';
import { SOURCE } from '../../core/edition.js';
import { type Fault, faultOf } from '../fault.js';
import type { Input, InputFile } from '../fetching/input-file.js';
import type { ProducerOptions } from '../options/input-options.js';
import { isFixedByFeed } from '../options/reading-options.js';
import { Refusal, UnknownLayout } from '../refusal.js';
import type { Reporter } from '../reporter.js';
import { dateInName } from '../scanning/dates.js';
import type { Scratch } from '../scratch.js';
import { type RecognisedFile, recognise } from './recognise.js';

/** All the files of one source, in name order. */
export interface EditionDraft {
  readonly source: string;
  readonly files: readonly RecognisedFile[];
  readonly options: ProducerOptions;
  /** The file that `populationFile` names, once it has been fetched. */
  readonly populationFile?: InputFile;
  /** With an edition for each date in the names: the files that cannot be read, each of which stops only its own. */
  readonly unread: readonly UnreadFile[];
}

/** All that an edition is read from, its population file too. */
export function filesOf({ files, populationFile }: EditionDraft): InputFile[] {
  return [...files.map(({ input }) => input), ...(populationFile ? [populationFile] : [])];
}

/** When an edition was published, if the user, a server or a commit says. */
export function publicationOf({ files, options }: EditionDraft): string | undefined {
  return (
    options.publishedAt ??
    files
      .flatMap(({ input }) => input.publishedAt ?? [])
      .sort()
      .at(-1)
  );
}

export interface EditionPlan {
  readonly drafts: readonly EditionDraft[];
  readonly refusals: ReadonlyArray<Fault & { readonly source: string | null }>;
}

/** Upstream splits these by year and campaign, so a file that could not be fetched may well be part of them. */
const SPLIT_SOURCES: readonly string[] = [SOURCE.vaccineDoses, SOURCE.vaccineSummary];

/** What the parts of one split file have in common: their names, less numbers and endings. */
const stemOf = (name: string): string => name.replace(/\..*|\d+/g, '');

export interface UnreadFile {
  readonly input: InputFile;
  readonly refusal: Refusal;
}

interface Unread {
  readonly input: Input;
  readonly fault: Fault;
  readonly isDamaged: boolean;
  /** Set if the fault lies in the file itself. */
  readonly refusal?: Refusal;
}

/** Sorts inputs into one edition for each source. If one file of a source fails, the source gets no edition. */
export async function planEditions(
  inputs: readonly Input[],
  command: ProducerOptions,
  scratch: Scratch,
  reporter: Reporter,
): Promise<EditionPlan> {
  const { recognised, populations, unread } = await readHeaders(inputs, command, scratch, reporter);
  const refusals: Array<EditionPlan['refusals'][number]> = [];
  const withheld = new Set<string | undefined>();
  const faultyVersions: Array<UnreadFile & { readonly source: string }> = [];
  let unidentified: Input | undefined;
  for (const { input, fault, isDamaged, refusal } of unread) {
    const file = input.kind === 'file' ? input : undefined;
    const sibling = recognised.find(
      (other) => isDamaged && other.input.feed === input.feed && stemOf(other.input.name) === stemOf(file?.name ?? ''),
    );
    // Feeds may share a folder, so a file that belongs to another feed is no fault of this one.
    const known = input.feed && input.source !== input.feed.source ? undefined : input.source;
    const source = known ?? sibling?.source ?? (file?.mayBeOther ? undefined : (input.feed ?? command).source);
    const { editionPerFile, source: described = source } = input.feed ?? command;
    const isVersion = editionPerFile && !input.isChanging && recognised.some((other) => other.source === described);
    if (isVersion && file && refusal && described !== undefined) {
      faultyVersions.push({ input: file, refusal, source: described });
      continue;
    }
    withheld.add(source);
    if (input.isChanging) continue;
    if (file?.mayBeOther && source === undefined && !fault.isTransient) reporter.notice(`skipped ${fault.reason}`);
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
    const { feed } = files[0].input;
    const populationFile = populations.find((file) => file.feed === feed);
    if (withheld.has(source) || populationFile?.isChanging) continue;
    const mislabelled = mislabelledAmong(files);
    if (mislabelled) {
      refusals.push({ source, reason: mislabelled });
    } else if (unidentified && !feed && (SPLIT_SOURCES.includes(source) || files.length > 1)) {
      refusals.push({ source, reason: `${unidentified.location} failed, and may be one of this source's files` });
    } else {
      files.sort((left, right) => byCodePoint(left.input.name, right.input.name));
      drafts.push({
        source,
        files,
        options: optionsOf(files[0].input, command),
        populationFile,
        unread: faultyVersions.filter((one) => one.source === source),
      });
    }
  }
  return { drafts, refusals };
}

/** `--source` may correct what the names of files say, but not make one source of files that they tell apart. */
function mislabelledAmong(files: readonly RecognisedFile[]): string | undefined {
  const named = files.map(({ layout, input, source }) => layout.sourceOf?.(input.name) ?? source);
  const odd = named.findIndex((name, index) => name !== files[index].source);
  if (odd < 0 || new Set(named).size === 1) return undefined;
  const { input, source } = files[odd];
  return `${input.location}: its name says ${named[odd]}, but --source ${source} applies to every file. Load it with a command of its own`;
}

async function readHeaders(
  inputs: readonly Input[],
  command: ProducerOptions,
  scratch: Scratch,
  reporter: Reporter,
): Promise<{ recognised: RecognisedFile[]; populations: InputFile[]; unread: Unread[] }> {
  const populations = inputs.flatMap((input) => (input.kind === 'file' && input.isPopulation ? [input] : []));
  const isPopulation = (file: InputFile): boolean =>
    populations.some((other) => other === file || (file.mayBeOther && other.path === file.path));
  const recognised: RecognisedFile[] = [];
  const unread: Unread[] = [];
  for (const input of inputs) {
    if (input.kind === 'missing') {
      unread.push({ input, fault: { reason: input.reason }, isDamaged: false });
    } else if (isPopulation(input)) {
      // It is read with the rows of its source.
    } else if (optionsOf(input, command).editionPerFile && dateInName(input.name) === undefined) {
      if (!input.isChanging) reporter.notice(`skipped ${input.location}: its name has no date, for --edition-per-file`);
    } else {
      try {
        recognised.push(await recognise(input, optionsOf(input, command), scratch));
      } catch (error) {
        unread.push({
          input,
          fault: faultOf(error, input),
          isDamaged: !(error instanceof UnknownLayout),
          refusal: error instanceof Refusal ? error : undefined,
        });
      }
    }
  }
  return { recognised, populations, unread };
}

/** A feed describes its own files, so it takes from the command only what is not about files. */
function optionsOf({ feed }: Input, command: ProducerOptions): ProducerOptions {
  if (!feed) return command;
  return { ...feed, ...Object.fromEntries(Object.entries(command).filter(([key]) => !isFixedByFeed(key))) };
}
