import { type Day, dateOf } from '../../core/calendar.js';
import { type DataIssue, type IssueKind, SERIES_MEASURE } from '../../core/edition.js';
import { counted } from '../../core/wording.js';
import { UNDATED } from '../interpreting/row-collector.js';
import type { ShapedDay, Shaping } from './day-shaper.js';
import type { SortedDay } from './day-sorter.js';
import { ISSUES_PER_BATCH } from './issue-spool.js';

const NEVER = UNDATED - 1;

/** Finds the issues that lie between rows: repeats, gaps, falling totals and negative values. */
export class DayInspector {
  /** How many running totals have fallen so far. */
  falls = 0;
  private readonly lastDays: Int32Array;
  /** Each running total, with every key's last value of it. */
  private readonly totals: ReadonlyArray<{ readonly name: string; readonly last: Float64Array }>;
  private issues: DataIssue[] = [];

  constructor(private readonly shaping: Shaping) {
    const { rows, rules } = shaping;
    this.lastDays = new Int32Array(rows.keys.length).fill(NEVER);
    const names = rules.cumulative ? [SERIES_MEASURE] : (rules.runningTotals ?? []);
    this.totals = names.map((name) => ({ name, last: new Float64Array(rows.keys.length).fill(Number.NaN) }));
  }

  /** A day's issues, in batches. Days must come in order. */
  inspect(shaped: ShapedDay): Iterable<readonly DataIssue[]> {
    const { rows, rules } = this.shaping;
    const { day, reported, sent } = shaped;
    this.issues = [];
    if (!rules.sparse) this.noteGaps(reported, day);
    for (const { name, last } of this.totals) this.noteFalls(reported, day, name, last);
    if (rows.measures[0] === SERIES_MEASURE) this.noteNegatives(sent, day);
    return this.withRepeats(shaped, this.issues);
  }

  /** Repeats become issues only as they are sent, since a single day can have millions. */
  private *withRepeats({ day, read, replaced }: ShapedDay, others: DataIssue[]): Generator<DataIssue[]> {
    let batch: DataIssue[] = [];
    for (let row = 0; replaced && row < replaced.length; row++) {
      if (replaced[row] < 0 || batch.push(this.repeatIssue(read, row, replaced[row], day)) < ISSUES_PER_BATCH) continue;
      yield batch;
      batch = [];
    }
    if (batch.length > 0) yield batch;
    if (others.length > 0) yield others;
  }

  private repeatIssue(read: SortedDay, row: number, earlier: number, day: Day): DataIssue {
    const { rows } = this.shaping;
    const { file, line } = rows.locate(read.lines[earlier]);
    const changes = read.measures.flatMap((numbers, index) =>
      Object.is(numbers[row], numbers[earlier]) ? [] : [`${rows.measures[index]} was ${numbers[earlier]}`],
    );
    return changes.length === 0
      ? this.issue('duplicate', read, row, day, `repeats line ${line} of ${file}`)
      : this.issue('conflict', read, row, day, `replaces line ${line} of ${file}, where ${changes.join(', ')}`);
  }

  private noteGaps(sorted: SortedDay, day: Day): void {
    const { keys } = sorted;
    const { lastDays } = this;
    const { step } = this.shaping.timeline;
    for (let row = 0; row < keys.length; row++) {
      const lastDay = lastDays[keys[row]];
      lastDays[keys[row]] = day;
      if (lastDay >= day - step || lastDay === NEVER) continue;
      const gap = counted((day - lastDay) / step - 1, step === 1 ? 'day' : 'week');
      const detail = `no row for ${gap}, up to ${dateOf(day - step)}`;
      this.issues.push(this.issue('missing_days', sorted, row, lastDay + step, detail));
    }
  }

  private noteFalls(sorted: SortedDay, day: Day, name: string, last: Float64Array): void {
    const totals = sorted.measures[this.shaping.rows.measures.indexOf(name)];
    const what = name === SERIES_MEASURE ? 'the total' : `the total of ${name}`;
    sorted.keys.forEach((key, row) => {
      if (totals[row] < last[key]) {
        this.falls++;
        this.issues.push(
          this.issue('falling_total', sorted, row, day, `${what} falls from ${last[key]} to ${totals[row]}`),
        );
      }
      last[key] = totals[row];
    });
  }

  private noteNegatives(sorted: SortedDay, day: Day): void {
    const [values] = sorted.measures;
    for (let row = 0; row < values.length; row++) {
      if (values[row] < 0) this.issues.push(this.issue('negative', sorted, row, day, `the value is ${values[row]}`));
    }
  }

  private issue(kind: IssueKind, { keys, lines }: SortedDay, row: number, day: Day, detail: string): DataIssue {
    const { rows } = this.shaping;
    const { file, line } = rows.locate(lines[row]);
    return { kind, file, line, place: rows.keys[keys[row]].place, date: day === UNDATED ? null : dateOf(day), detail };
  }
}
