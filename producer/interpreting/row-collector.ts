import type { Day } from '../../core/calendar.js';
import type { DataIssue } from '../../core/edition.js';
import type { RowKey } from '../../core/event.js';

/** Stands for the day of rows that have none. It is before any real one. */
export const UNDATED = -(2 ** 29);

/** A key that has been read. It joins the dictionary with its first row. */
export interface KeyDraft {
  readonly place: string;
  readonly parts: RowKey;
  index: number;
  /** As the row being read gives it. */
  continentInRow: string;
  /** The last that a loaded row gave. */
  continent: string;
}

/** Takes what the readers find in the files of one edition. */
export interface RowCollector {
  /** The names of each row's numbers, in order. */
  readonly measures: readonly string[];
  readonly issues: { add(issue: DataIssue): void };
  /** What the user should hear of if the edition is sent. */
  readonly warnings: string[];
  startFile(name: string): void;
  keyFor(parts: RowKey): KeyDraft;
  noteName(name: string, wasUtf8: boolean): void;
  isPastCutoff(day: Day): boolean;
  add(day: Day, key: KeyDraft, line: number, measures: Float64Array): void;
}
