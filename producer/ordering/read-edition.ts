import { type Day, dateOf } from '../../core/calendar.js';
import { type DataIssue, type EditionHeader, SERIES_MEASURE, type SeriesDescription } from '../../core/edition.js';
import type { RowBatch, RowKey } from '../../core/event.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import type { FileAccount } from '../interpreting/file-account.js';
import { notesOnLines, refuseIfUnfit, totalOf } from '../interpreting/judge-accounts.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { readFile } from '../interpreting/read-file.js';
import { UNDATED } from '../interpreting/row-collector.js';
import type { Plan, SourceRules } from '../layouts/layout.js';
import type { Note } from '../note.js';
import { Refusal } from '../refusal.js';
import type { BlockStore } from './block-store.js';
import { DayInspector } from './day-inspector.js';
import { DayShaper, type Shaping } from './day-shaper.js';
import { dictionaryOf } from './dictionary.js';
import { EditionRows } from './edition-rows.js';
import { notesOnEdition } from './notes/edition-notes.js';
import { valueChecksOf } from './notes/value-checks.js';
import { refuseIfConflicting } from './refuse-conflicts.js';
import { type Census, takeCensus } from './take-census.js';
import { cadenceOf, Timeline } from './timeline.js';

type Counts = Pick<EditionHeader, 'rows' | 'places' | 'firstDay' | 'lastDay' | 'measures' | 'hasContinents'>;

export interface CleanDay {
  /** Null in a source without dates. */
  readonly day: Day | null;
  /** Empty on a day that has only baselines. */
  readonly batch: RowBatch;
  /** In batches. */
  readonly issues: Iterable<readonly DataIssue[]>;
}

/** An edition that has been read and found fit. Its days can be replayed once. */
export interface ReadEdition {
  readonly facts: Counts & SeriesDescription;
  readonly dictionary: readonly RowKey[];
  /** The issues of single lines. Those between rows come with their day. */
  readonly issues: Iterable<readonly DataIssue[]>;
  /** How many days have rows. */
  readonly dayCount: number;
  readonly days: Iterable<CleanDay>;
  /** Those that rest on the values are added once the last day has been taken. */
  readonly notes: readonly Note[];
}

/** Reads all the files of an edition, or throws a refusal. */
export async function readEdition(draft: EditionDraft, store: BlockStore, job: EditionJob): Promise<ReadEdition> {
  const { files, options } = draft;
  const [{ input, layout }] = files;
  const { rules } = layout;
  const plans = await Promise.all(files.map((file) => file.layout.plan(file.header)));
  const rows = new EditionRows(measuresOf(plans, rules), rules, options.until ?? Number.POSITIVE_INFINITY, store);
  const accounts: FileAccount[] = [];
  for (const [index, file] of files.entries())
    accounts.push(await readFile(file, plans[index], rows, { ...job, options }));
  refuseIfUnfit(accounts, options);

  const daysInFiles = rows.close();
  if (daysInFiles.length === 0) {
    const cutoff = options.until === undefined ? '' : ` on or before ${dateOf(options.until)}`;
    throw new Refusal(
      input.location,
      `it has no data rows${cutoff}${totalOf(accounts, 'blank') > 0 ? ' that have a value' : ''}`,
    );
  }
  const cadence = layout.isOwn ? (options.cadence ?? (rows.hasWeeks ? 'weekly' : cadenceOf(daysInFiles))) : 'daily';
  const shaping = {
    rows,
    rules,
    timeline: new Timeline(daysInFiles, cadence, Boolean(rules.sums && rules.cumulative)),
    riseOverPeak: options.riseOverPeak === true,
  };
  const census = await takeCensus(shaping, input.location, job.signal);
  refuseIfConflicting(draft, plans, rows, census.conflicts);
  if (census.rows === 0) {
    const way = rules.cumulative ? ', or count it whole with --rise-over-peak' : '';
    throw new Refusal(
      input.location,
      `each place has only one running total, which is its baseline. Give it together with a file of another date${way}`,
    );
  }

  const dictionary = await dictionaryOf(census.keys, draft, rows.notes);
  const notes = [
    ...rows.notes,
    ...notesOnLines(accounts),
    ...notesOnEdition({ draft, accounts, shaping, census, dictionary }),
  ];
  const { title, unit, credit, level } = options;
  const [firstDay, lastDay] = [census.days[0], census.days[census.days.length - 1]].map(dayOrNull);
  return {
    facts: {
      rows: census.rows,
      places: new Set(dictionary.map(({ place }) => place)).size,
      firstDay,
      lastDay,
      measures: rows.measures.filter((name) => name !== rules.valueFromTotal),
      hasContinents: dictionary[0].continent !== undefined,
      cadence,
      isLevel: level === true,
      title,
      unit,
      credit,
    },
    dictionary,
    issues: rows.issues.batches(),
    dayCount: census.days.length,
    days: cleanDays(draft, shaping, census, dictionary, notes),
    notes,
  };
}

function dayOrNull(day: Day): Day | null {
  return day === UNDATED ? null : day;
}

function* cleanDays(
  draft: EditionDraft,
  shaping: Shaping,
  census: Census,
  dictionary: readonly RowKey[],
  notes: Note[],
): Generator<CleanDay> {
  const [shaper, inspector] = [new DayShaper(shaping), new DayInspector(shaping)];
  const checks = valueChecksOf(draft, shaping, inspector);
  // A key that gives no row is not in the dictionary, and the later ones move up.
  const renumbered =
    census.keys.length < shaping.rows.keys.length ? new Int32Array(shaping.rows.keys.length) : undefined;
  if (renumbered) for (const [sentAs, { index }] of census.keys.entries()) renumbered[index] = sentAs;

  for (const day of census.allDays) {
    const shaped = shaper.shape(day);
    const issues = inspector.inspect(shaped);
    for (const check of checks) check.watch?.(shaped);
    const { keys, measures } = shaped.sent;
    yield {
      day: dayOrNull(day),
      batch: { dictionary, keys: renumbered ? keys.map((key) => renumbered[key]) : keys, measures },
      issues,
    };
  }
  for (const check of checks) {
    const text = check.finding();
    if (text) notes.push({ kind: check.kind, text: `${draft.source}: ${text}` });
  }
}

/** The measures of all the files together, since their columns come and go. */
function measuresOf(plans: readonly Plan[], { valueFromTotal }: SourceRules): string[] {
  const names = plans.flatMap((plan) =>
    plan.kind !== 'long' || plan.isLineList ? SERIES_MEASURE : plan.measures.map(({ name }) => name),
  );
  return [...new Set(valueFromTotal ? [SERIES_MEASURE, valueFromTotal, ...names] : names)];
}
