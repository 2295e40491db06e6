import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import type { RowKey } from '../../core/event.js';
import type { KeyDraft, RowCollector } from '../interpreting/row-collector.js';
import type { BlockStore } from './block-store.js';
import { DaySorter } from './day-sorter.js';
import { IssueSpool } from './issue-spool.js';

/** Gathers the rows and issues of all the files of an edition. */
export class EditionRows implements RowCollector {
  readonly sorter: DaySorter;
  readonly issues: IssueSpool;
  /** A place whose name was not UTF-8, and so was read as Windows-1252. */
  guessedName: string | undefined;
  readonly warnings: string[] = [];
  /** How many rows were added, repeats included. */
  added = 0;
  private readonly drafts = new Map<string, KeyDraft>();
  private readonly used: KeyDraft[] = [];
  private readonly files: Array<{ readonly name: string; readonly linesBefore: number }> = [];
  private linesBefore = 0;
  private lastLine = 0;

  constructor(
    readonly measures: readonly string[],
    private readonly until: Day,
    store: BlockStore,
  ) {
    this.sorter = new DaySorter(measures.length, store);
    this.issues = new IssueSpool(store);
  }

  startFile(name: string): void {
    this.linesBefore = this.lastLine;
    this.files.push({ name, linesBefore: this.linesBefore });
  }

  keyFor(parts: RowKey): KeyDraft {
    const id = `${parts.place}\0${parts.age}\0${parts.supplier}\0${parts.centre}`;
    return entryOf(this.drafts, id, () => ({
      place: parts.place,
      parts,
      index: -1,
      continentInRow: '',
      continent: '',
    }));
  }

  noteName(name: string, wasUtf8: boolean): void {
    if (!wasUtf8 && !/^[ -~]*$/.test(name)) this.guessedName ??= name;
  }

  isPastCutoff(day: Day): boolean {
    return day > this.until;
  }

  add(day: Day, key: KeyDraft, line: number, measures: Float64Array): void {
    if (this.isPastCutoff(day)) return;
    if (key.index < 0) key.index = this.used.push(key) - 1;
    if (key.continentInRow !== '') key.continent = key.continentInRow;
    this.added++;
    this.lastLine = this.linesBefore + line;
    this.sorter.add(day, key.index, this.lastLine, measures);
  }

  /** The file and line behind one of the sorter's line numbers. */
  locate(line: number): { readonly file: string; readonly line: number } {
    const file = this.files.findLast(({ linesBefore }) => linesBefore < line) ?? this.files[0];
    return { file: file.name, line: line - file.linesBefore };
  }

  /** Every key that has rows, by index. If any place has a continent, the others are in `Other`. */
  dictionary(): RowKey[] {
    if (this.used.every((key) => key.continent === '')) return this.used.map((key) => key.parts);
    return this.used.map((key) => ({ place: key.place, continent: key.continent || 'Other' }));
  }
}
