import type { Day } from '../../core/calendar.js';
import type { DataIssue } from '../../core/edition.js';
import type { RowKey } from '../../core/event.js';
import type { FileAccount } from './file-account.js';
import type { PopulationTally } from './population-tally.js';

/** Stands for the day of rows that have none. It is before any real one. */
export const UNDATED = -(2 ** 29);

/** What a row is about: a place, and any labels such as an age band. It gets its index with its first row. */
export interface KeyDraft {
  readonly place: string;
  /** The cells that the place's name was joined from. */
  readonly nameParts: readonly string[];
  /** What a population file knows it by: its name before `--place-name`, and without a wide file's header. */
  readonly code: string;
  readonly key: RowKey;
  index: number;
  /** The span of its rows so far. */
  firstDay: Day;
  lastDay: Day;
  /** As the row being read gives it. */
  continentInRow: string;
  /** The last that a loaded row gave. */
  continent: string;
  population: PopulationTally | undefined;
}

/** A value is `missing` if its cell says so, and `bad` if the cell cannot be read. */
export type Lack = 'missing' | 'bad';

/** Takes what the readers find in the files of one edition. */
export interface RowCollector {
  /** The names of each row's numbers, in order. */
  readonly measures: readonly string[];
  readonly issues: { add(issue: DataIssue): void };
  /** The names that `--place-name` gives, by code. */
  readonly placeNames: ReadonlyMap<string, string> | undefined;
  /** A row of a later day is bad, and `fault` says why after its date. */
  readonly latest: { readonly day: Day; readonly fault: string };
  /** Some date was spelled as a week. */
  hasWeeks: boolean;
  startFile(name: string): void;
  keyFor(key: RowKey, nameParts?: readonly string[], code?: string): KeyDraft;
  /** A cell such as `2024-02`, which has a year and a number but does not say what that counts. */
  noteWeekOrMonth(text: string, year: number, number: number): void;
  noteName(name: string, wasUtf8: boolean): void;
  /** A value as the file has it, before any sum can hide it. */
  noteNegative(value: number): void;
  isPastCutoff(day: Day): boolean;
  add(day: Day, key: KeyDraft, line: number, measures: Float64Array): void;
  /** A line that has a place and a date, but no value. */
  addWithoutValue(day: Day, key: KeyDraft, lack: Lack): void;
  /** Whether a population of that day could matter. Most rows of a long file are spared the reading of theirs. */
  wantsPopulation(day: Day, key: KeyDraft): boolean;
  /** Called before the row itself is added. NaN stands for a cell without a population. */
  addPopulation(day: Day, key: KeyDraft, people: number): void;
  /**
   * Where each record says when it was published: the rows and issues that follow are of that time, or of none.
   * It returns the counts of good and bad rows for that version, unless the file's own apply.
   */
  enterVersion?(publishedAt: string | undefined): FileAccount | undefined;
}
