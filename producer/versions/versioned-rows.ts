import { type Day, dayOf } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import { FileAccount } from '../interpreting/file-account.js';
import type { EditionDraft } from '../interpreting/plan-editions.js';
import type { KeyDraft, Lack } from '../interpreting/row-collector.js';
import type { BlockStore } from '../ordering/block-store.js';
import { DaySorter, type SortedDay } from '../ordering/day-sorter.js';
import { EditionRows, type RowsSetting } from '../ordering/edition-rows.js';
import { IssueSpool } from '../ordering/issue-spool.js';
import { RhythmTally } from './rhythm-tally.js';

/** The numbers that are kept of each row, by their index among its measures. */
export const [VALUE, DAY, PEOPLE, CONTINENT] = [0, 1, 2, 3];
/** What stands for the value of a row that has none. */
export const NO_VALUE: Readonly<Record<Lack, number>> = { missing: Number.NaN, bad: Number.POSITIVE_INFINITY };

/** The rows that were published, or reported, at one time. */
export interface Publication {
  readonly id: number;
  readonly publishedAt: string;
  /** By the index of their file. Empty for reports, whose faults count over the whole input. */
  readonly accounts: FileAccount[];
  readonly issues: IssueSpool;
  readonly latest: EditionRows['latest'];
}

/** Gathers the rows of an input in which each says when it was published or reported, and sorts them by that. */
export class VersionedRows extends EditionRows {
  readonly rhythm = new RhythmTally();
  /** The issues that belong to no one version. */
  readonly commonIssues = this.issues;
  private readonly publications = new Map<string, Publication>();
  private readonly byPublication: DaySorter;
  private readonly continents = new Map([['', 0]]);
  private readonly numbers = Float64Array.of(0, 0, Number.NaN, 0);
  private readonly anyDay = this.latest;
  private current: Publication | undefined;
  private file = -1;

  constructor(
    private readonly draft: EditionDraft,
    measures: readonly string[],
    setting: RowsSetting,
    private readonly store: BlockStore,
  ) {
    // --until cuts the editions that are made from these rows, so all are kept here.
    super(measures, { ...setting, until: undefined }, store);
    this.byPublication = new DaySorter(this.numbers.length, store);
  }

  override startFile(name: string): void {
    super.startFile(name);
    this.file++;
  }

  enterVersion(publishedAt: string | undefined): FileAccount | undefined {
    this.current =
      publishedAt === undefined ? undefined : (this.publications.get(publishedAt) ?? this.newPublication(publishedAt));
    this.issues = this.current?.issues ?? this.commonIssues;
    this.latest = this.current?.latest ?? this.anyDay;
    if (!this.current || this.draft.options.reportDate !== undefined) return undefined;
    this.current.accounts[this.file] ??= new FileAccount(this.draft.files[this.file].input.location);
    return this.current.accounts[this.file];
  }

  override wantsPopulation(): boolean {
    return true;
  }

  override addPopulation(_day: Day, _key: KeyDraft, people: number): void {
    this.numbers[PEOPLE] = people;
  }

  override add(day: Day, key: KeyDraft, line: number, measures: Float64Array): void {
    this.keep(day, key, this.countedOn(line), measures[0]);
    this.rhythm.add(day, key.index);
    this.added++;
  }

  override addWithoutValue(day: Day, key: KeyDraft, lack: Lack): void {
    this.keep(day, key, 0, NO_VALUE[lack]);
  }

  /** Ends the reading. Oldest first; a report day that has only bad rows is left out. */
  inOrder(): Publication[] {
    this.byPublication.days();
    const all = [...this.publications.values()].sort((one, other) => (one.publishedAt < other.publishedAt ? -1 : 1));
    const isReport = ({ id }: Publication): boolean =>
      this.byPublication.read(id).measures[VALUE].some((value) => value !== NO_VALUE.bad);
    return this.draft.options.reportDate === undefined ? all : all.filter(isReport);
  }

  rowsOf({ id }: Pick<Publication, 'id'>): SortedDay {
    return this.byPublication.read(id);
  }

  /** By the numbers under `CONTINENT`. */
  continentNames(): string[] {
    return [...this.continents.keys()];
  }

  private keep(day: Day, key: KeyDraft, line: number, value: number): void {
    const { numbers, continents } = this;
    this.enter(day, key);
    numbers[VALUE] = value;
    numbers[DAY] = day;
    numbers[CONTINENT] = entryOf(continents, key.continentInRow, () => continents.size);
    this.byPublication.add(this.current?.id ?? 0, key.index, line, numbers);
  }

  private newPublication(publishedAt: string): Publication {
    const { reportDate, cadence } = this.draft.options;
    const date = publishedAt.slice(0, 10);
    const reported = dayOf(date);
    // A week is dated by its last day, and its cases can be reported from its first.
    const slack = (): number => (this.hasWeeks && cadence !== 'daily' ? 6 : 0);
    const untilReported = {
      get day() {
        return reported + slack();
      },
      fault: `is after its report, on ${date}`,
    };
    const own =
      reportDate === undefined
        ? { issues: new IssueSpool(this.store), latest: this.anyDay }
        : { issues: this.commonIssues, latest: untilReported };
    const publication = { id: this.publications.size, publishedAt, accounts: [], ...own };
    this.publications.set(publishedAt, publication);
    return publication;
  }
}
