import type { Day } from '../../core/calendar.js';
import type { DataIssue } from '../../core/edition.js';
import type { RowKey } from '../../core/event.js';
import type { Note } from '../note.js';
import type { PopulationTally } from './population-tally.js';

/** Stands for the day of rows that have none. It is before any real one. */
export const UNDATED = -(2 ** 29);

/** A key that has been read. It joins the dictionary with its first row. */
export interface KeyDraft {
  readonly place: string;
  /** The cells that the place's name was joined from. */
  readonly nameParts: readonly string[];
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

/** Takes what the readers find in the files of one edition. */
export interface RowCollector {
  /** The names of each row's numbers, in order. */
  readonly measures: readonly string[];
  readonly issues: { add(issue: DataIssue): void };
  readonly notes: Note[];
  /** Some date was spelled as a week. */
  hasWeeks: boolean;
  startFile(name: string): void;
  keyFor(key: RowKey, nameParts?: readonly string[]): KeyDraft;
  noteName(name: string, wasUtf8: boolean): void;
  /** A value as the file has it, before any sum can hide it. */
  noteNegative(value: number): void;
  isPastCutoff(day: Day): boolean;
  add(day: Day, key: KeyDraft, line: number, measures: Float64Array): void;
  /** A line that has a place and a date, but no value. */
  addWithoutValue(day: Day, key: KeyDraft): void;
}
