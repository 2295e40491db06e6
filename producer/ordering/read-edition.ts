import { type Day, dateOf, timestampOf } from '../../core/calendar.js';
import type { DataIssue, EditionHeader, SeriesDescription } from '../../core/edition.js';
import type { RowBatch, RowKey } from '../../core/event.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import { notesOnLines, totalOf } from '../interpreting/judge-accounts.js';
import { type EditionDraft, publicationOf } from '../interpreting/plan-editions.js';
import { UNDATED } from '../interpreting/row-collector.js';
import type { Spelling } from '../interpreting/spelling.js';
import { LONGEST_HORIZON } from '../limits.js';
import type { Note } from '../note.js';
import { Refusal } from '../refusal.js';
import type { BlockStore } from './block-store.js';
import { DayInspector } from './day-inspector.js';
import { DayShaper, type ShapedDay, type Shaping } from './day-shaper.js';
import { dictionaryOf } from './dictionary.js';
import { EditionRows, type RowsSetting } from './edition-rows.js';
import { DAILY, type Grid, gridOf, rhythmOf } from './grid.js';
import { type Reading, readRows } from './read-rows.js';
import { limitOnStrays } from './stray-dates.js';
import { type Census, takeCensus } from './take-census.js';
import { Timeline } from './timeline.js';

type Counts = Pick<EditionHeader, 'rows' | 'places' | 'firstDay' | 'lastDay' | 'measures' | 'hasContinents'>;

export interface CleanDay {
  /** Null in a source without dates. */
  readonly day: Day | null;
  /** Empty on a day that has only baselines. */
  readonly batch: RowBatch;
  /** In batches. */
  readonly issues: Iterable<readonly DataIssue[]>;
  readonly shaped: ShapedDay;
}

/** All that reading an edition has shown, for whoever wants to judge it. */
export interface EditionSummary extends Reading {
  readonly shaping: Shaping;
  readonly census: Census;
  /** In the order of the census's keys. */
  readonly dictionary: readonly RowKey[];
  /** Its counts are complete once the last day has been taken. */
  readonly inspector: DayInspector;
}

/** An edition that has been read. Its days can be replayed once. */
export interface ReadEdition {
  readonly facts: Counts & SeriesDescription;
  readonly dictionary: readonly RowKey[];
  /** The issues of single lines. Those between rows come with their day. */
  readonly issues: Iterable<readonly DataIssue[]>;
  /** How many days have rows. */
  readonly dayCount: number;
  readonly days: Iterable<CleanDay>;
  /** On its lines and their spelling. */
  readonly notes: readonly Note[];
  readonly summary: EditionSummary;
}

/** What was decided for a whole input, of which the edition is one version. */
export interface Decided {
  readonly spelling?: Spelling;
  readonly grid?: Grid;
}

/** Reads all the files of an edition, or throws a refusal. */
export async function readEdition(
  draft: EditionDraft,
  store: BlockStore,
  job: EditionJob,
  { spelling, grid }: Decided = {},
): Promise<ReadEdition> {
  const { isOwn } = draft.files[0].layout;
  const read = async (latest?: RowsSetting['latest']): Promise<Reading> =>
    readRows(draft, (measures, setting) => new EditionRows(measures, { ...setting, latest }, store), job, spelling);
  const publishedAt = publicationOf(draft) ?? timestampOf(new Date());
  let reading = await read();
  // A mistyped year shows only once all dates are known. It is rare, so the files are then simply read again.
  const limit = isOwn && limitOnStrays(reading.rows.close(), publishedAt);
  if (limit) reading = await read(limit);
  reading.rows.close();
  const decided = grid ?? (isOwn ? gridOf(rhythmOf(reading.rows), draft.options) : DAILY);
  const shaping = shapingOf(reading, decided);
  const census = await takeCensus(shaping, draft.files[0].input.location, job.signal);
  return editionOf(reading, shaping, census);
}

/** Throws a refusal if the rows leave no date. */
export function shapingOf({ draft, rows, accounts }: Reading, grid: Grid, reportedThrough?: Day): Shaping {
  const { options, files } = draft;
  const { rules } = files[0].layout;
  const timeline = new Timeline(rows.close(), grid, Boolean(rules.sums && rules.cumulative), reportedThrough);
  if (timeline.days.length > 0) return { rows, rules, timeline, riseOverPeak: options.riseOverPeak === true };
  const cutoff = options.until === undefined ? '' : ` on or before ${dateOf(options.until)}`;
  const lack = timeline.partialWeeks.length > 0 ? 'whole week of dates' : 'data rows';
  const blanks = totalOf(accounts, 'blank') > 0 ? ' that have a value' : '';
  throw new Refusal(files[0].input.location, `it has no ${lack}${cutoff}${blanks}`);
}

export function editionOf(reading: Reading, shaping: Shaping, census: Census): ReadEdition {
  const { draft, rows, accounts } = reading;
  const { options } = draft;
  const [{ input }] = draft.files;
  const { rules, timeline } = shaping;
  if (census.rows === 0) {
    const way = rules.cumulative ? ', or count it whole with --rise-over-peak' : '';
    throw new Refusal(
      input.location,
      `each place has only one running total, which is its baseline. Give it together with a file of another date${way}`,
    );
  }

  const dictionary = dictionaryOf(census.keys, reading, timeline.grid);
  const summary = { ...reading, shaping, census, dictionary, inspector: new DayInspector(shaping) };
  const { title, unit, credit, level, horizon } = options;
  if (horizon !== undefined && horizon > LONGEST_HORIZON[timeline.grid.cadence]) {
    throw new Refusal(
      input.location,
      `it is weekly, so --horizon counts weeks, and can be ${LONGEST_HORIZON.weekly} at most`,
    );
  }
  const [firstDay, lastDay] = [census.days[0], census.days[census.days.length - 1]].map(dayOrNull);
  return {
    facts: {
      rows: census.rows,
      places: new Set(dictionary.map(({ place }) => place)).size,
      firstDay,
      lastDay,
      measures: rows.measures.filter((name) => name !== rules.valueFromTotal),
      hasContinents: dictionary[0].continent !== undefined,
      cadence: timeline.grid.cadence,
      isLevel: level === true,
      horizon,
      title,
      unit,
      credit,
    },
    dictionary,
    issues: rows.issues.batches(),
    dayCount: census.days.length,
    days: cleanDays(summary),
    notes: [...reading.notes, ...notesOnLines(accounts)],
    summary,
  };
}

function dayOrNull(day: Day): Day | null {
  return day === UNDATED ? null : day;
}

function* cleanDays({ shaping, census, dictionary, inspector }: EditionSummary): Generator<CleanDay> {
  const shaper = new DayShaper(shaping);
  // A key that gives no row is not in the dictionary, and the later ones move up.
  const renumbered =
    census.keys.length < shaping.rows.keys.length ? new Int32Array(shaping.rows.keys.length) : undefined;
  if (renumbered) for (const [sentAs, { index }] of census.keys.entries()) renumbered[index] = sentAs;

  for (const day of census.allDays) {
    const shaped = shaper.shape(day);
    const issues = inspector.inspect(shaped);
    const { keys, measures } = shaped.sent;
    yield {
      day: dayOrNull(day),
      batch: { dictionary, keys: renumbered ? keys.map((key) => renumbered[key]) : keys, measures },
      issues,
      shaped,
    };
  }
}
