import type { Day } from '../core/calendar.js';
import { groupBy } from '../core/collections.js';
import type { EditionHeader, IssueKind } from '../core/edition.js';
import type { Event, RowKey } from '../core/event.js';
import type { Column } from '../producer/advice/columns.js';
import { type Command, suggest } from '../producer/advice/suggest.js';
import type { Input, InputFile } from '../producer/fetching/input-file.js';
import { UnknownTable } from '../producer/interpreting/mismatch.js';
import { recognise } from '../producer/interpreting/recognise.js';
import type { Table } from '../producer/interpreting/survey-file.js';
import { withScratch } from '../producer/scratch.js';
import { type Destination, Producer, type Refused, type VersionStep } from '../producer/sending/producer.js';
import { tryOptions } from '../producer/sending/try-options.js';
import { type InputJob, replayInputs } from './replay-inputs.js';

const ROWS_SHOWN = 8;

/** What an edition would hold. */
export interface Preview {
  readonly kind: 'preview';
  readonly header: EditionHeader;
  keys: readonly RowKey[];
  readonly firstRows: Array<{ readonly day: Day | null; readonly key: RowKey; readonly numbers: number[] }>;
  readonly issues: Map<IssueKind, number>;
}

/** How files of an unknown layout, which share their header, might load. */
export interface Suggestion {
  readonly kind: 'suggestion';
  readonly files: readonly InputFile[];
  readonly columns: readonly Column[];
  /** There is none for a file without days or weeks. */
  readonly command?: Command;
}

type Report = (finding: Preview | Refused | Suggestion, version?: VersionStep) => void;

/** Reads inputs as a replay would, and keeps nothing but a preview of each edition. */
export async function previewInputs(given: InputJob, report: Report): Promise<void> {
  const job = { ...given, options: { ...given.options, speed: undefined, versions: 'newest' as const } };
  const suggestions: Suggestion[] = [];
  class SuggestingProducer extends Producer<Preview> {
    override async produce(...call: Parameters<Producer<Preview>['produce']>): Promise<void> {
      await super.produce(...call);
      suggestions.push(...(await suggestionsFor(call[0], job)));
    }
  }
  await replayInputs(new SuggestingProducer(previewDestination(job.signal), job), job, report);
  for (const suggestion of suggestions) report(suggestion);
}

function previewDestination(signal: AbortSignal): Destination<Preview> {
  let preview: Preview;
  return {
    log: {
      partitioning: async () => ({ partitions: 1, partitionOf: () => 0 }),
      append: async (event) => takeIn(preview, event),
      flush: async () => signal.throwIfAborted(),
    },
    receiptIfCurrent: async () => undefined,
    expect(_token, header) {
      preview = { kind: 'preview', header, keys: [], firstRows: [], issues: new Map() };
      return { waitFor: async () => preview, isDeclined: () => false };
    },
  };
}

function takeIn(preview: Preview, event: Event): void {
  const { issues, firstRows } = preview;
  if (event.kind === 'issues') for (const { kind } of event.issues) issues.set(kind, (issues.get(kind) ?? 0) + 1);
  if (event.kind !== 'rows') return;
  const { dictionary, keys, measures } = event.batch;
  preview.keys = dictionary;
  for (let row = 0; row < keys.length && firstRows.length < ROWS_SHOWN; row++) {
    firstRows.push({ day: event.day, key: dictionary[keys[row]], numbers: measures.map((numbers) => numbers[row]) });
  }
}

function suggestionsFor(inputs: readonly Input[], job: InputJob): Promise<Suggestion[]> {
  const { options } = job;
  return withScratch(async (scratch) => {
    const unknown: Table[] = [];
    for (const input of inputs) {
      if (input.kind !== 'file' || input.feed || input.isPopulation) continue;
      // Any other fault has been reported as a refusal.
      await recognise(input, options, scratch).catch((error: unknown) => {
        if (error instanceof UnknownTable) unknown.push(error.table);
      });
    }
    const suggestions: Suggestion[] = [];
    for (const tables of groupBy(unknown, ({ header }) => header.names.join('\0')).values()) {
      const { columns, command } = await suggest(tables[0], (given) => tryOptions(tables, given, job));
      const { encoding, dateFormat, decimal } = options;
      const complete = command && { ...command, options: { ...command.options, encoding, dateFormat, decimal } };
      suggestions.push({ kind: 'suggestion', files: tables.map(({ input }) => input), columns, command: complete });
    }
    return suggestions;
  });
}
