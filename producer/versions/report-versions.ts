import { type Day, dateOf, dayOf } from '../../core/calendar.js';
import { entryOf, groupBy } from '../../core/collections.js';
import { counted } from '../../core/wording.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import { PopulationTally } from '../interpreting/population-tally.js';
import { startOfDay } from '../interpreting/version-reader.js';
import type { Note } from '../note.js';
import type { BlockStore } from '../ordering/block-store.js';
import { onGrid } from '../ordering/grid.js';
import { Refusal } from '../refusal.js';
import { adding, KnownRows } from './known-rows.js';
import { readingOf, type VersionedInput, versionOf } from './versioned-input.js';
import { DAY, PEOPLE, type Publication } from './versioned-rows.js';
import type { Version, Versions } from './versions.js';

const dayOfReport = ({ publishedAt }: Publication): Day => dayOf(publishedAt.slice(0, 10));

/** A gap this long, with this few of the dates before it, is more likely a mistake than a quiet spell. */
const SUSPECT_GAP_DAYS = 300;
const SUSPECT_SHARE = 0.05;

/** A mistyped year, or a date of birth, stretches every edition with zeros, which makes loading very slow. */
function noteOnEarlyDates({ rows: { rhythm }, draft }: VersionedInput): Note[] {
  const { days } = rhythm;
  const few = Math.max(1, days.length * SUSPECT_SHARE);
  const start = days.findLastIndex((day, at) => at > 0 && at <= few && day - days[at - 1] > SUSPECT_GAP_DAYS);
  if (start < 0) return [];
  const text =
    `${draft.source}: its editions reach back to ${dateOf(days[0])}, though all but ${counted(start, 'date')} ` +
    `lie from ${dateOf(days[start])} on. If a year is mistyped, correct it or leave its rows out with --where`;
  return [{ kind: 'early dates', text }];
}

/** A version for each day or week in `--report-date`, with all that had been reported by its end. */
export class ReportVersions implements Versions {
  readonly times: readonly string[];
  readonly notes: Note[] = [];
  private readonly periods: ReadonlyArray<readonly [end: Day, reports: readonly Publication[]]>;
  private known: KnownRows;
  /** By place. They are tallied report by report, since adding reports up keeps only one row's population. */
  private readonly populations = new Map<string, PopulationTally>();
  private next = 0;

  constructor(
    private readonly input: VersionedInput,
    private readonly job: EditionJob,
  ) {
    const { rows, grid, draft } = input;
    const reports = rows.inOrder();
    const latest = dayOfReport(reports[reports.length - 1]);
    const periods = [...groupBy(reports, (report) => onGrid(dayOfReport(report), grid))];
    this.periods = periods.filter(([end]) => end <= latest);
    this.times = this.periods.map(([end]) => startOfDay(end));
    this.known = new KnownRows(rows);
    this.notes.push(...noteOnEarlyDates(input));

    const [end, waiting] = periods[this.periods.length] ?? [];
    if (!waiting) return;
    const count = waiting.reduce((sum, report) => sum + rows.rowsOf(report).keys.length, 0);
    const text = `the week to ${dateOf(end)} has reports only through ${dateOf(latest)}, so its ${counted(count, 'row')} must wait until the input reaches its end`;
    if (this.times.length === 0) throw new Refusal(draft.files[0].input.location, text);
    this.notes.push({ kind: 'waiting reports', text: `${draft.source}: ${text}` });
  }

  async read(index: number, store: BlockStore): Promise<Version> {
    const { input } = this;
    for (; this.next <= index; this.next++) for (const report of this.periods[this.next][1]) this.addReport(report);
    // A bad row may have no report date, so all are listed with the newest version.
    const isNewest = index === this.times.length - 1;
    const reading = readingOf(input, this.known, this.times[index], isNewest ? input.accounts : [], store);
    for (const key of reading.rows.keys) key.population = this.populations.get(key.place);
    const through = Math.min(this.periods[index][0], input.draft.options.until ?? Number.POSITIVE_INFINITY);
    // The days are in their weeks already, and no week is left out for having only some.
    const grid = { ...input.grid, gathersDays: false };
    return versionOf(reading, this.known, grid, isNewest ? [input.rows.commonIssues] : [], this.job, through);
  }

  private addReport(report: Publication): void {
    const { rows, grid, draft } = this.input;
    const arrived = rows.rowsOf(report);
    const [days, people] = [arrived.measures[DAY], arrived.measures[PEOPLE]];
    for (let row = 0; row < days.length; row++) {
      days[row] = onGrid(days[row], grid);
      if (Number.isNaN(people[row]) || days[row] > (draft.options.until ?? days[row])) continue;
      entryOf(this.populations, rows.keys[arrived.keys[row]].place, () => new PopulationTally()).add(
        days[row],
        people[row],
      );
    }
    this.known = this.known.with(arrived, (day) => day, adding);
  }
}
