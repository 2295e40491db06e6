import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import type { RowKey } from '../../core/event.js';
import { PopulationTally } from '../interpreting/population-tally.js';
import type { KeyDraft, Lack, RowCollector } from '../interpreting/row-collector.js';
import type { SourceRules } from '../layouts/layout.js';
import type { BlockStore } from './block-store.js';
import { DaySorter } from './day-sorter.js';
import { IssueSpool } from './issue-spool.js';
import { Subtotals } from './subtotals.js';

const NO_MEASURES = new Float64Array(0);
const NEGATIVES_REMEMBERED = 1000;

const ANY_DAY = { day: Number.POSITIVE_INFINITY, fault: '' };

export interface RowsSetting extends Partial<Pick<RowCollector, 'placeNames' | 'latest'>> {
  readonly rules: SourceRules;
  /** Later rows are left out, and are no issue. */
  readonly until: Day | undefined;
}

/** Gathers the rows and issues of all the files of an edition. */
export class EditionRows implements RowCollector {
  readonly sorter: DaySorter;
  /** Where zeros are filled in: the lines that have no value, and so get no zero either. */
  readonly withoutValue: DaySorter | undefined;
  /** Where a rate rests on the population of its own date: each row's. */
  readonly populations: DaySorter | undefined;
  issues: IssueSpool;
  latest: RowCollector['latest'];
  readonly placeNames: RowCollector['placeNames'];
  /** The cells that could be weeks or months. */
  readonly weeksOrMonths = { years: new Set<number>(), highest: 0, example: '' };
  /** By index. */
  readonly keys: KeyDraft[] = [];
  /** The keys that have a population, by the id of their tally. One may have it before it has a row, and so an index. */
  readonly populated: KeyDraft[] = [];
  /** How often each negative value occurs. */
  readonly negatives = new Map<number, number>();
  /** A place whose name was not UTF-8, and so was read as Windows-1252. */
  guessedName: string | undefined;
  hasWeeks = false;
  /** How many rows were added, repeats included. */
  added = 0;
  /** False as long as each row lies outside the span of its key's earlier rows, as in a file sorted either way. */
  mayRepeat = false;
  private readonly until: Day;
  private readonly people = new Float64Array(1);
  private readonly intake: DaySorter | Subtotals;
  private readonly drafts = new Map<string, KeyDraft>();
  private readonly files: Array<{ readonly name: string; readonly linesBefore: number }> = [];
  private linesBefore = 0;
  private lastLine = 0;

  constructor(
    readonly measures: readonly string[],
    protected readonly setting: RowsSetting,
    store: BlockStore,
  ) {
    const { rules, placeNames, until = Number.POSITIVE_INFINITY, latest = ANY_DAY } = setting;
    this.sorter = new DaySorter(measures.length, store);
    this.intake = rules.sums ? new Subtotals(this.sorter) : this.sorter;
    this.withoutValue = rules.fillsZeros ? new DaySorter(0, store) : undefined;
    this.populations = rules.hasDatedPopulations ? new DaySorter(1, store) : undefined;
    this.issues = new IssueSpool(store);
    this.placeNames = placeNames;
    this.until = until;
    this.latest = latest;
  }

  /** An empty edition of the same files, which takes rows under the line numbers that they have here. */
  sibling(until: Day | undefined, store: BlockStore): EditionRows {
    const rows = new EditionRows(this.measures, { ...this.setting, until }, store);
    const { files, negatives, guessedName, hasWeeks } = this;
    return Object.assign(rows, { files, negatives, guessedName, hasWeeks });
  }

  startFile(name: string): void {
    this.linesBefore = this.lastLine;
    this.files.push({ name, linesBefore: this.linesBefore });
  }

  keyFor(key: RowKey, nameParts?: readonly string[], code = key.place): KeyDraft {
    const id = `${key.place}\0${key.age}\0${key.supplier}\0${key.centre}`;
    return entryOf(this.drafts, id, () => ({
      place: key.place,
      nameParts: nameParts ?? [key.place],
      code,
      key,
      index: -1,
      firstDay: 0,
      lastDay: 0,
      continentInRow: '',
      continent: '',
      population: undefined,
    }));
  }

  noteName(name: string, wasUtf8: boolean): void {
    if (!wasUtf8 && !/^[ -~]*$/.test(name)) this.guessedName ??= name;
  }

  noteWeekOrMonth(text: string, year: number, number: number): void {
    const { weeksOrMonths } = this;
    weeksOrMonths.years.add(year);
    weeksOrMonths.highest = Math.max(weeksOrMonths.highest, number);
    weeksOrMonths.example ||= text;
  }

  noteNegative(value: number): void {
    const count = this.negatives.get(value) ?? 0;
    if (count > 0 || this.negatives.size < NEGATIVES_REMEMBERED) this.negatives.set(value, count + 1);
  }

  isPastCutoff(day: Day): boolean {
    return day > this.until;
  }

  add(day: Day, key: KeyDraft, line: number, measures: Float64Array): void {
    if (this.isPastCutoff(day)) return;
    this.enter(day, key);
    this.added++;
    this.intake.add(day, key.index, this.countedOn(line), measures);
  }

  addWithoutValue(day: Day, key: KeyDraft, _lack?: Lack): void {
    if (!this.withoutValue || this.isPastCutoff(day)) return;
    this.enter(day, key);
    this.withoutValue.add(day, key.index, 0, NO_MEASURES);
  }

  wantsPopulation(day: Day, key: KeyDraft): boolean {
    return !this.isPastCutoff(day) && (this.populations !== undefined || key.population?.wants(day) !== false);
  }

  addPopulation(day: Day, key: KeyDraft, people: number): void {
    if (Number.isNaN(people)) return;
    key.population ??= new PopulationTally(this.populated.push(key) - 1);
    key.population.add(day, people);
    this.people[0] = people;
    this.populations?.add(day, key.population.id, this.lastLine, this.people);
  }

  /** Ends the reading, and returns the days that have rows, in order. */
  close(): Day[] {
    if (this.intake instanceof Subtotals) this.intake.close();
    this.drafts.clear();
    this.withoutValue?.days();
    return this.sorter.days();
  }

  /** The file and line behind one of the sorter's line numbers. */
  locate(line: number): { readonly fileIndex: number; readonly file: string; readonly line: number } {
    const fileIndex = Math.max(
      0,
      this.files.findLastIndex(({ linesBefore }) => linesBefore < line),
    );
    const { name, linesBefore } = this.files[fileIndex];
    return { fileIndex, file: name, line: line - linesBefore };
  }

  /** A line of the current file, counted on through the files before it. */
  protected countedOn(line: number): number {
    this.lastLine = this.linesBefore + line;
    return this.lastLine;
  }

  protected enter(day: Day, key: KeyDraft): void {
    if (key.index < 0) {
      key.index = this.keys.push(key) - 1;
      key.firstDay = day;
      key.lastDay = day;
    } else if (day > key.lastDay) key.lastDay = day;
    else if (day < key.firstDay) key.firstDay = day;
    else this.mayRepeat = true;
    if (key.continentInRow !== '') key.continent = key.continentInRow;
  }
}
