import { dateOf } from '../../core/calendar.js';
import { type Predecessor, shrinkage } from '../../core/shrinkage.js';
import { refuseIfConflicting } from '../advice/repeated-rows.js';
import type { EditionJob } from '../interpreting/edition-job.js';
import { refuseIfUnfit } from '../interpreting/judge-accounts.js';
import { type BlockStore, withBlockStore } from '../ordering/block-store.js';
import { pickedRows, type SortedDay } from '../ordering/day-sorter.js';
import { onGrid } from '../ordering/grid.js';
import { shapingOf } from '../ordering/read-edition.js';
import { limitOnStrays } from '../ordering/stray-dates.js';
import { takeCensus } from '../ordering/take-census.js';
import { Refusal } from '../refusal.js';
import { KnownRows, replacing } from './known-rows.js';
import { readingOf, type VersionedInput, versionOf } from './versioned-input.js';
import { DAY, type Publication, VALUE } from './versioned-rows.js';
import type { Version, Versions } from './versions.js';

/** A version for each time in `--edition-column`, with the latest rows of each place and date up to then. */
export class ColumnVersions implements Versions {
  readonly times: readonly string[];
  readonly notes = [];
  private readonly publications: readonly Publication[];
  private known: KnownRows;
  private next = 0;

  constructor(
    private readonly input: VersionedInput,
    private readonly job: EditionJob,
    /** The times of the editions that an earlier run has loaded, perhaps with `--accept-shrink`. */
    private readonly loaded: ReadonlySet<string>,
  ) {
    this.publications = input.rows.inOrder();
    this.times = this.publications.map(({ publishedAt }) => publishedAt);
    this.known = new KnownRows(input.rows);
  }

  async read(index: number, store: BlockStore): Promise<Version> {
    while (this.next < index) {
      await this.applyNext().catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
      });
    }
    const { publishedAt, accounts, issues } = await this.applyNext();
    const isNewest = index === this.times.length - 1;
    // Rows that name no version are reported with the newest.
    const common = isNewest ? this.input.accounts.map((account) => account.withoutBlanks()) : [];
    const reading = readingOf(this.input, this.known, publishedAt, [...accounts.flat(), ...common], store);
    return versionOf(
      reading,
      this.known,
      this.input.grid,
      isNewest ? [issues, this.input.rows.commonIssues] : [issues],
      this.job,
    );
  }

  /** Adds the next version's rows unless it is faulty. The input alone decides that, so a resumed run skips the same ones. */
  private async applyNext(): Promise<Publication> {
    const { rows, draft, grid } = this.input;
    const publication = this.publications[this.next++];
    const arrived = this.withoutStrays(publication);
    // A file without rows of this version leaves a hole in the array, which `flat` drops.
    const accounts = publication.accounts.flat();
    const wasLoaded = this.loaded.has(publication.publishedAt) && this.next < this.times.length;
    if (!wasLoaded && accounts.some(({ bad }) => bad > 0)) refuseIfUnfit(accounts, draft.options);

    // Days that are added up into weeks are each replaced on their own.
    const date = (day: number): number => (grid.gathersDays ? day : onGrid(day, grid));
    const known = this.known.with(arrived, date, replacing);
    if (!wasLoaded) {
      await this.refuseConflicts(new KnownRows(rows).with(arrived, date, replacing), publication);
      this.refuseIfShrunk(known);
    }
    this.known = known;
    return publication;
  }

  /** Makes bad rows of those dated long after their version, whose year is likely mistyped. */
  private withoutStrays({ publishedAt, accounts, issues, ...publication }: Publication): SortedDay {
    const { rows } = this.input;
    const arrived = rows.rowsOf(publication);
    const [days, values] = [arrived.measures[DAY], arrived.measures[VALUE]];
    const allDays = new Set([...days, ...this.known.tallies().map(({ day }) => day)]);
    const limit = limitOnStrays(
      [...allDays].sort((one, other) => one - other),
      publishedAt,
    );
    if (!limit) return arrived;
    days.forEach((day, row) => {
      if (day <= limit.day || !Number.isFinite(values[row])) return;
      const { fileIndex, file, line } = rows.locate(arrived.lines[row]);
      const cause = `${dateOf(day)} ${limit.fault}`;
      accounts[fileIndex].good--;
      accounts[fileIndex].addBad({ cause, line }, 1);
      issues.add({ kind: 'bad_row', file, line, place: rows.keys[arrived.keys[row]].place, date: null, detail: cause });
    });
    return pickedRows(
      arrived,
      [...days.keys()].filter((row) => days[row] <= limit.day),
    );
  }

  private async refuseConflicts(own: KnownRows, { publishedAt }: Publication): Promise<void> {
    const { draft, grid, files } = this.input;
    if (files[0].layout.rules.sums || draft.options.keepLast || !own.hasRepeats()) return;
    await withBlockStore(async (store) => {
      const reading = readingOf(this.input, own, publishedAt, [], store);
      const shaping = shapingOf(reading, grid);
      refuseIfConflicting({ ...reading, census: await takeCensus(shaping, files[0].input.location, this.job.signal) });
    });
  }

  private refuseIfShrunk(known: KnownRows): void {
    const { source, options, files } = this.input.draft;
    const [now, before] = [extentOf(known), extentOf(this.known)];
    if (options.acceptShrink || before.rows === 0) return;
    const loss = shrinkage({ ...now, source, isRolling: options.rolling }, before);
    if (loss) throw new Refusal(files[0].input.location, loss.cause, loss.remedy);
  }
}

function extentOf(known: KnownRows): Predecessor {
  const days = known.tallies();
  return {
    name: 'the version before',
    rows: days.reduce((sum, { rows }) => sum + rows, 0),
    places: 0,
    firstDay: days[0]?.day ?? null,
    lastDay: days.at(-1)?.day ?? null,
    days: () => days,
  };
}
