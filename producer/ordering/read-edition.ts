import { type Day, dateOf } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import { type DataIssue, type EditionHeader, SERIES_MEASURE } from '../../core/edition.js';
import type { RowKey } from '../../core/event.js';
import { counted } from '../../core/wording.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { type FileJob, readFile } from '../interpreting/read-file.js';
import { UNDATED } from '../interpreting/row-collector.js';
import type { Plan, SourceRules } from '../layouts/layout.js';
import { Refusal } from '../refusal.js';
import type { BlockStore } from './block-store.js';
import { countRows } from './count-rows.js';
import { type CleanDay, DayCleaner } from './day-cleaner.js';
import { EditionRows } from './edition-rows.js';

/** An edition that has been read and found fit. Its days can be replayed once. */
export interface ReadEdition {
  readonly facts: Pick<EditionHeader, 'rows' | 'places' | 'firstDay' | 'lastDay' | 'measures' | 'hasContinents'>;
  readonly warnings: readonly string[];
  readonly dictionary: readonly RowKey[];
  /** The issues of single lines. Those between rows come with their day. */
  readonly issues: Iterable<readonly DataIssue[]>;
  /** The days that have rows, in order; a lone null in a source without dates. */
  readonly days: ReadonlyArray<Day | null>;
  rowsOf(day: Day | null): CleanDay;
}

/** `options` are the command's; each draft has its own. */
export type EditionJob = FileJob;

/** Reads all the files of an edition, or throws a refusal. */
export async function readEdition(
  { source, files, options }: EditionDraft,
  store: BlockStore,
  job: EditionJob,
): Promise<ReadEdition> {
  const { rules } = files[0].layout;
  const plans = await Promise.all(files.map(({ layout, header }) => layout.plan(header)));
  const rows = new EditionRows(measuresOf(plans, rules), options.until ?? Number.POSITIVE_INFINITY, store);

  const { warnings } = rows;
  for (const [index, file] of files.entries()) {
    const { badRows, firstFault } = await readFile(file, plans[index], rows, { ...job, options });
    if (badRows === 0) continue;
    const bad = counted(badRows, 'bad row');
    if (options.strict)
      throw new Refusal(file.input.location, `it has ${bad}, and --strict allows none. The first is on ${firstFault}`);
    warnings.push(`${file.input.location}: ${bad} set aside (see the table data_issue). The first is on ${firstFault}`);
  }

  const days = rows.sorter.days();
  if (days.length === 0) {
    const cutoff = options.until === undefined ? '' : ` on or before ${dateOf(options.until)}`;
    throw new Refusal(files[0].input.location, `it has no data rows${cutoff}`);
  }
  const dictionary = rows.dictionary();
  const places = new Set(dictionary.map((key) => key.place));
  warnings.push(...doubtfulNames(source, places, rows.guessedName));

  const distinctRows = countRows(rows, days, dictionary.length, rules);
  if (distinctRows < rows.added) {
    const hint =
      options.source !== undefined && options.place === undefined
        ? '. If the file has several places, add --place'
        : '';
    const replaced = counted(rows.added - distinctRows, 'row');
    warnings.push(
      `${source}: ${replaced} replaced by a later row for the same place and date (see the table data_issue)${hint}`,
    );
  }

  const cleaner = new DayCleaner(rows, dictionary, rules);
  const dated = days.map((day) => (day === UNDATED ? null : day));
  return {
    facts: {
      rows: distinctRows,
      places: places.size,
      firstDay: dated[0],
      lastDay: dated[dated.length - 1],
      measures: rows.measures.filter((name) => name !== rules.valueFromTotal),
      hasContinents: dictionary[0].continent !== undefined,
    },
    warnings,
    dictionary,
    issues: rows.issues.batches(),
    days: dated,
    rowsOf: (day) => cleaner.clean(day ?? UNDATED),
  };
}

/** The measures of all the files together, since their columns come and go. */
function measuresOf(plans: readonly Plan[], { valueFromTotal }: SourceRules): string[] {
  const names = plans.flatMap((plan) =>
    plan.kind === 'wide' ? SERIES_MEASURE : plan.measures.map(({ name }) => name),
  );
  return [...new Set(valueFromTotal ? [SERIES_MEASURE, valueFromTotal, ...names] : names)];
}

function* doubtfulNames(source: string, places: Set<string>, guessed: string | undefined): Generator<string> {
  if (guessed) {
    yield `${source}: names such as "${guessed}" are not UTF-8 and were read as Windows-1252; if that is wrong, add --encoding`;
  }
  const alike = [...groupBy(places, (place) => place.toLowerCase()).values()].find((spellings) => spellings.length > 1);
  if (alike) yield `${source}: "${alike[0]}" and "${alike[1]}" differ only in letter case, and count as two places`;
}
