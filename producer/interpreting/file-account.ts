import { MAX_FOOTNOTES } from '../limits.js';
import type { Condition } from '../options/reading-options.js';
import type { RowFault } from './row-fault.js';

export interface LineFault extends RowFault {
  readonly line: number;
}

/** Bad lines without a date, with no good row among them or, so far, below them. */
interface Tail {
  readonly first: LineFault;
  readonly soundRowsAbove: number;
  lines: number;
  rows: number;
}

/** Counts the rows of one file: loaded, blank, bad, or left out by `--where`. */
export class FileAccount {
  good = 0;
  blank = 0;
  bad = 0;
  /** Bad rows that count towards their own version's limit, and not the file's. */
  badInVersions = 0;
  /** Records that `--where` left out. */
  filtered = 0;
  /** What the columns of `--where` hold, if no row passed. */
  filteredTexts = '';
  /** The `=` conditions of `--where` that kept no record. */
  unmetConditions: readonly Condition[] = [];
  firstFault: LineFault | undefined;
  /** Once the file has been read, these are its footnotes. */
  tail: Tail | undefined;

  constructor(readonly location: string) {}

  get sound(): number {
    return this.good + this.blank;
  }

  /** The same for a file whose missing values have been counted version by version. */
  withoutBlanks(): FileAccount {
    return Object.assign(new FileAccount(this.location), this, { blank: 0 });
  }

  addBad(fault: LineFault, rows: number): void {
    this.bad += rows;
    if (!this.firstFault || fault.line < this.firstFault.line) this.firstFault = fault;
  }

  /** Such a line is a bad row unless it turns out to be a footnote. */
  addUndated(fault: LineFault, rows: number): void {
    if (this.tail && this.tail.soundRowsAbove < this.sound) this.rejectTail(this.tail);
    this.tail ??= { first: fault, soundRowsAbove: this.sound, lines: 0, rows: 0 };
    this.tail.lines++;
    this.tail.rows += rows;
  }

  close(): void {
    const { tail, sound } = this;
    const isBelowRows = tail?.soundRowsAbove === sound && sound + this.filtered > 0;
    if (tail && !(isBelowRows && tail.lines <= MAX_FOOTNOTES)) this.rejectTail(tail);
  }

  private rejectTail({ first, rows }: Tail): void {
    this.addBad(first, rows);
    this.tail = undefined;
  }
}
