import { type Day, dateOf } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import { type DataIssue, type IssueKind, SERIES_MEASURE } from '../../core/edition.js';
import type { RowBatch, RowKey } from '../../core/event.js';
import { picked } from '../../core/typed-arrays.js';
import { counted } from '../../core/wording.js';
import { UNDATED } from '../interpreting/row-collector.js';
import type { SourceRules } from '../layouts/layout.js';
import type { SortedDay } from './day-sorter.js';
import type { EditionRows } from './edition-rows.js';
import { ISSUES_PER_BATCH } from './issue-spool.js';

export interface CleanDay {
  readonly batch: RowBatch;
  /** In batches. */
  readonly issues: Iterable<readonly DataIssue[]>;
}

interface Repeat {
  readonly row: number;
  readonly earlier: number;
}

const NEVER = UNDATED - 1;

function* followedBy(batches: Iterable<DataIssue[]>, last: DataIssue[]): Generator<DataIssue[]> {
  yield* batches;
  if (last.length > 0) yield last;
}

/** Applies the rules that need a source's rows in date order: repeats, gaps, running totals and negative values. */
export class DayCleaner {
  private readonly lastDays: Int32Array;
  /** Where each key's row is in the day being cleaned. */
  private readonly rowOfKey: Int32Array;
  private readonly peaks: Float64Array;
  /** For each running total, every key's last value of it. */
  private readonly lastTotals = new Map<string, Float64Array>();
  private issues: DataIssue[] = [];
  private day: Day = NEVER;

  constructor(
    private readonly rows: EditionRows,
    private readonly dictionary: readonly RowKey[],
    private readonly rules: SourceRules,
  ) {
    this.lastDays = new Int32Array(dictionary.length).fill(NEVER);
    this.rowOfKey = new Int32Array(dictionary.length);
    this.peaks = new Float64Array(dictionary.length).fill(Number.NaN);
  }

  /** Days must come in order. */
  clean(day: Day): CleanDay {
    const { rules, rows } = this;
    this.day = day;
    this.issues = [];
    const read = rows.sorter.read(day);
    const repeats: Repeat[] = [];
    const sorted = rules.keepsRepeats ? read : this.withoutRepeats(read, repeats);
    const column = (name: string): Float64Array => sorted.measures[rows.measures.indexOf(name)];

    for (const name of rules.runningTotals ?? []) this.noteFalls(sorted, name, column(name));
    if (rules.cumulative) this.toRises(sorted, column(SERIES_MEASURE));
    if (rules.valueFromTotal) this.fillValues(sorted, rules.valueFromTotal, column(rules.valueFromTotal));
    if (rows.measures[0] === SERIES_MEASURE) this.noteNegatives(sorted);

    const measures = sorted.measures.filter((_, index) => rows.measures[index] !== rules.valueFromTotal);
    const issues = followedBy(this.repeatIssues(read, repeats, day), this.issues);
    return { batch: { dictionary: this.dictionary, keys: sorted.keys, measures }, issues };
  }

  /** The last row of each key wins. Gaps are noted in the same pass. */
  private withoutRepeats(sorted: SortedDay, repeats: Repeat[]): SortedDay {
    const { keys, lines, measures } = sorted;
    const { day, lastDays, rowOfKey } = this;
    for (let row = 0; row < keys.length; row++) {
      const key = keys[row];
      const lastDay = lastDays[key];
      if (lastDay === day) {
        repeats.push({ row, earlier: rowOfKey[key] });
      } else if (lastDay < day - 1 && lastDay !== NEVER && !this.rules.sparse) {
        const detail = `no row for ${counted(day - lastDay - 1, 'day')}, up to ${dateOf(day - 1)}`;
        this.note('missing_days', sorted, row, detail, lastDay + 1);
      }
      lastDays[key] = day;
      rowOfKey[key] = row;
    }
    if (repeats.length === 0) return sorted;
    const kept = [...keys.keys()].filter((row) => rowOfKey[keys[row]] === row);
    return { keys: picked(keys, kept), lines: picked(lines, kept), measures: measures.map((one) => picked(one, kept)) };
  }

  /** Made only as they are sent, since a single day can have millions. */
  private *repeatIssues(sorted: SortedDay, repeats: readonly Repeat[], day: Day): Generator<DataIssue[]> {
    for (let start = 0; start < repeats.length; start += ISSUES_PER_BATCH) {
      yield repeats.slice(start, start + ISSUES_PER_BATCH).map(({ row, earlier }) => {
        const { file, line } = this.rows.locate(sorted.lines[earlier]);
        const changes = sorted.measures.flatMap((numbers, index) =>
          Object.is(numbers[row], numbers[earlier]) ? [] : [`${this.rows.measures[index]} was ${numbers[earlier]}`],
        );
        return changes.length === 0
          ? this.issue('duplicate', sorted, row, `repeats line ${line} of ${file}`, day)
          : this.issue('conflict', sorted, row, `replaces line ${line} of ${file}, where ${changes.join(', ')}`, day);
      });
    }
  }

  private noteFalls(sorted: SortedDay, name: string, totals: Float64Array): void {
    const last = this.lastTotalsOf(name);
    sorted.keys.forEach((key, row) => {
      if (totals[row] < last[key]) {
        const what = name === SERIES_MEASURE ? 'the total' : `the total of ${name}`;
        this.note('falling_total', sorted, row, `${what} falls from ${last[key]} to ${totals[row]}`);
      }
      last[key] = totals[row];
    });
  }

  private toRises(sorted: SortedDay, totals: Float64Array): void {
    this.noteFalls(sorted, SERIES_MEASURE, totals);
    sorted.keys.forEach((key, row) => {
      const [total, peak] = [totals[row], this.peaks[key]];
      totals[row] = Number.isNaN(peak) ? total : Math.max(0, total - peak);
      if (!(peak >= total)) this.peaks[key] = total;
    });
  }

  private fillValues({ keys, measures: [values] }: SortedDay, name: string, totals: Float64Array): void {
    const last = this.lastTotalsOf(name);
    keys.forEach((key, row) => {
      if (Number.isNaN(values[row])) values[row] = totals[row] - (last[key] || 0);
      if (!Number.isNaN(totals[row])) last[key] = totals[row];
    });
  }

  private noteNegatives(sorted: SortedDay): void {
    const [values] = sorted.measures;
    for (let row = 0; row < values.length; row++) {
      if (values[row] < 0) this.note('negative', sorted, row, `the value is ${values[row]}`);
    }
  }

  private lastTotalsOf(name: string): Float64Array {
    return entryOf(this.lastTotals, name, () => new Float64Array(this.dictionary.length).fill(Number.NaN));
  }

  private note(kind: IssueKind, sorted: SortedDay, row: number, detail: string, day = this.day): void {
    this.issues.push(this.issue(kind, sorted, row, detail, day));
  }

  private issue(kind: IssueKind, { keys, lines }: SortedDay, row: number, detail: string, day: Day): DataIssue {
    const { place } = this.dictionary[keys[row]];
    return { kind, ...this.rows.locate(lines[row]), place, date: day === UNDATED ? null : dateOf(day), detail };
  }
}
