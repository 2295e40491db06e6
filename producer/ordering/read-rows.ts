import { SERIES_MEASURE } from '../../core/edition.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import type { FileAccount } from '../interpreting/file-account.js';
import { refuseIfUnfit } from '../interpreting/judge-accounts.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import { type PlaceTable, readPopulationFile } from '../interpreting/population-file.js';
import { readFile } from '../interpreting/read-file.js';
import { type PlannedFile, planned, Spelling } from '../interpreting/spelling.js';
import type { Note } from '../note.js';
import { Refusal } from '../refusal.js';
import type { EditionRows, RowsSetting } from './edition-rows.js';

const MONTHS_IN_YEAR = 12;

/** The files of a draft, read. */
export interface Reading<Rows extends EditionRows = EditionRows> {
  readonly draft: EditionDraft;
  readonly files: readonly PlannedFile[];
  readonly rows: Rows;
  readonly accounts: readonly FileAccount[];
  readonly places: PlaceTable | undefined;
  readonly notes: readonly Note[];
}

/** Reads all the files of a draft, or throws a refusal. Each is surveyed for its own spelling, unless one is given. */
export async function readRows<Rows extends EditionRows>(
  draft: EditionDraft,
  newRows: (measures: readonly string[], setting: RowsSetting) => Rows,
  job: EditionJob,
  spellingOfAll?: Spelling,
): Promise<Reading<Rows>> {
  const { options, populationFile } = draft;
  const files = await planned(draft.files);
  const places = populationFile && (await readPopulationFile(populationFile, options));
  const rows = newRows(measuresOf(files), {
    rules: files[0].layout.rules,
    until: options.until,
    placeNames: places?.names,
  });
  const spellings = files.map((file) => spellingOfAll ?? new Spelling([file], options));
  const accounts: FileAccount[] = [];
  for (const [index, file] of files.entries())
    accounts.push(await readFile(file, spellings[index], rows, { ...job, options }));
  if (options.cadence !== 'weekly' || !rows.hasWeeks) refuseIfMonths(rows, files[0].input.location);
  refuseIfUnfit(accounts, options);
  return { draft, files, rows, accounts, places, notes: [...new Set(spellings)].flatMap(({ notes }) => notes) };
}

/** The measures of all the files together, since their columns come and go. */
function measuresOf(files: readonly PlannedFile[]): string[] {
  const { valueFromTotal } = files[0].layout.rules;
  const names = files.flatMap(({ plan }) =>
    plan.kind !== 'long' || plan.isLineList ? SERIES_MEASURE : plan.measures.map(({ name }) => name),
  );
  return [...new Set(valueFromTotal ? [SERIES_MEASURE, valueFromTotal, ...names] : names)];
}

function refuseIfMonths(
  { weeksOrMonths: { years, highest, example }, hasWeeks, added }: EditionRows,
  location: string,
): void {
  // Among sound dates, a few such cells are bad rows like any other.
  if (years.size < 2 || highest > MONTHS_IN_YEAR || (added > 0 && !hasWeeks)) return;
  const otherwise = hasWeeks ? '. If they really are weeks, add --cadence weekly' : '';
  const cause = `its dates, such as "${example}", are months: in ${years.size} years, no number exceeds ${MONTHS_IN_YEAR}`;
  throw new Refusal(location, `${cause}. Only days and weeks can be analysed${otherwise}`);
}
