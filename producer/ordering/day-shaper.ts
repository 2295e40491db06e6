import type { Day } from '../../core/calendar.js';
import type { SourceRules } from '../layouts/layout.js';
import { pickedRows, type SortedDay } from './day-sorter.js';
import type { EditionRows } from './edition-rows.js';
import { Changes, type Rises, RisesOverBase, RisesOverPeak } from './running-totals.js';
import type { Timeline } from './timeline.js';

/** An edition's rows, and all that decides what becomes of them. */
export interface Shaping {
  readonly rows: EditionRows;
  readonly timeline: Timeline;
  readonly rules: SourceRules;
  readonly riseOverPeak: boolean;
}

/** One date's rows, at each step from the files to the log. */
export interface ShapedDay {
  readonly day: Day;
  readonly read: SortedDay;
  /** If any row of `read` replaces another: for each row, the one that it replaces, or -1. */
  readonly replaced: Int32Array | undefined;
  /** One row for each key, with the numbers as published. */
  readonly reported: SortedDay;
  readonly filledZeros: number;
  /** With values in place of running totals, without baselines, and with the zeros. */
  readonly sent: SortedDay;
}

/** Whether a place's first running total is a baseline, which gives no row. */
function hasBaselines({ rules, timeline, riseOverPeak }: Shaping): boolean {
  const startsLate = timeline.days[0] > (rules.countedSince ?? Number.NEGATIVE_INFINITY);
  return startsLate && (rules.cumulative ? !riseOverPeak : rules.valueFromTotal !== undefined);
}

/** Applies the rules that need a source's rows in date order: repeats, sums, running totals and zeros. */
export class DayShaper {
  /** Where each key's row is in the day being shaped, or -1. */
  private readonly rowOfKey: Int32Array;
  private readonly mayRepeat: boolean;
  private readonly rises: Rises | undefined;

  constructor(private readonly shaping: Shaping) {
    const { rows, rules, timeline, riseOverPeak } = shaping;
    const keys = rows.keys.length;
    this.rowOfKey = new Int32Array(keys).fill(-1);
    this.mayRepeat = !rules.keepsRepeats && (rows.mayRepeat || timeline.moved > 0);
    const firstCountsWhole = !hasBaselines(shaping);
    if (rules.valueFromTotal) this.rises = new Changes(keys, firstCountsWhole);
    if (rules.cumulative)
      this.rises = riseOverPeak ? new RisesOverPeak(keys) : new RisesOverBase(keys, firstCountsWhole);
  }

  /** Whether every row that was read is sent, on its own day, and no other. */
  get keepsEveryRow(): boolean {
    return !this.mayRepeat && !this.shaping.rules.fillsZeros && !hasBaselines(this.shaping);
  }

  /** Days must come in order. */
  shape(day: Day): ShapedDay {
    const { rows, rules, timeline } = this.shaping;
    const read = timeline.read(rows.sorter, day);
    const replaced = this.mayRepeat ? this.findRepeats(read.keys) : undefined;
    const reported = replaced ? this.withoutRepeats(read, replaced) : read;
    let sent = this.rises ? this.withRises(reported, this.rises) : reported;
    if (rules.fillsZeros) sent = this.withZeros(sent, day);
    const filledZeros = rules.fillsZeros ? sent.keys.length - reported.keys.length : 0;
    return { day, read, replaced: rules.sums ? undefined : replaced, reported, filledZeros, sent };
  }

  private findRepeats(keys: Int32Array): Int32Array | undefined {
    const { rowOfKey } = this;
    let replaced: Int32Array | undefined;
    for (let row = 0; row < keys.length; row++) {
      if (rowOfKey[keys[row]] >= 0) {
        replaced ??= new Int32Array(keys.length).fill(-1);
        replaced[row] = rowOfKey[keys[row]];
      }
      rowOfKey[keys[row]] = row;
    }
    for (const key of keys) rowOfKey[key] = -1;
    return replaced;
  }

  /** Keeps the last row of each key, which takes up the values of the others if they are to be added. */
  private withoutRepeats(read: SortedDay, replaced: Int32Array): SortedDay {
    const isReplaced = new Uint8Array(replaced.length);
    const [values] = read.measures;
    for (let row = 0; row < replaced.length; row++) {
      if (replaced[row] < 0) continue;
      isReplaced[replaced[row]] = 1;
      if (this.shaping.rules.sums) values[row] += values[replaced[row]];
    }
    return rowsWhere(read, (row) => isReplaced[row] === 0);
  }

  private withRises(reported: SortedDay, rises: Rises): SortedDay {
    const { rows, rules } = this.shaping;
    const { keys, lines, measures } = reported;
    const totalsAt = rules.valueFromTotal ? rows.measures.indexOf(rules.valueFromTotal) : 0;
    const values = measures[0].slice();
    for (let row = 0; row < keys.length; row++) {
      const rise = rises.of(keys[row], measures[totalsAt][row]);
      if (totalsAt === 0 || Number.isNaN(values[row])) values[row] = rise;
    }
    const risen = {
      keys,
      lines,
      measures: [values, ...measures.filter((_, index) => index > 0 && index !== totalsAt)],
    };
    return values.some(Number.isNaN) ? rowsWhere(risen, (row) => !Number.isNaN(values[row])) : risen;
  }

  private withZeros(sorted: SortedDay, day: Day): SortedDay {
    const { rows, timeline } = this.shaping;
    const hasLine = new Uint8Array(rows.keys.length);
    for (const key of sorted.keys) hasLine[key] = 1;
    if (rows.withoutValue) for (const key of timeline.read(rows.withoutValue, day).keys) hasLine[key] = 1;

    const keys = new Int32Array(hasLine.length);
    keys.set(sorted.keys);
    let count = sorted.keys.length;
    for (let key = 0; key < hasLine.length; key++) if (hasLine[key] === 0) keys[count++] = key;
    const [lines, values] = [new Int32Array(count), new Float64Array(count)];
    lines.set(sorted.lines);
    values.set(sorted.measures[0]);
    return { keys: keys.slice(0, count), lines, measures: [values] };
  }
}

function rowsWhere(sorted: SortedDay, isKept: (row: number) => boolean): SortedDay {
  const kept: number[] = [];
  for (let row = 0; row < sorted.keys.length; row++) if (isKept(row)) kept.push(row);
  return pickedRows(sorted, kept);
}
