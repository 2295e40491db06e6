import type { Day } from '../../core/calendar.js';
import type { ShapedDay } from './day-shaper.js';

/** Some of the rows of one place and date, not all of which have the same value. */
export interface ConflictGroup {
  readonly day: Day;
  readonly key: number;
  readonly rows: ReadonlyArray<{ readonly line: number; readonly value: number }>;
}

const GROUPS_WANTED = 200;
const MAX_ROWS_IN_GROUP = 500;

/** Counts the rows that replace others, and keeps samples, from all dates, of those that change the value. */
export class Conflicts {
  replaced = 0;
  /** The rows, but for the first, of each place and date whose values differ. */
  count = 0;
  readonly samples: ConflictGroup[] = [];
  /** Likewise for the rows that repeat the value, which count as no conflict. */
  readonly repeats: ConflictGroup[] = [];
  private readonly groupsPerDay: number;

  constructor(days: number) {
    this.groupsPerDay = Math.ceil(GROUPS_WANTED / days);
  }

  add({ day, read, replaced }: ShapedDay): void {
    if (!replaced) return;
    const {
      keys,
      lines,
      measures: [values],
    } = read;
    const [conflicting, repeating] = [new Map<number, number>(), new Map<number, number>()];
    // For each row, how many earlier ones of its key it repeats; or -1 once any of them differ, and so all count.
    const repeats = new Int32Array(replaced.length);
    for (let row = 0; row < replaced.length; row++) {
      const before = replaced[row];
      if (before < 0) continue;
      this.replaced++;
      const isRepeat = repeats[before] >= 0 && Object.is(values[row], values[before]);
      repeats[row] = isRepeat ? repeats[before] + 1 : -1;
      if (!isRepeat) this.count += 1 + Math.max(0, repeats[before]);
      const chosen = isRepeat ? repeating : conflicting;
      if (chosen.size < this.groupsPerDay || chosen.has(keys[row])) chosen.set(keys[row], row);
    }
    for (const [groups, chosen] of [
      [this.samples, conflicting],
      [this.repeats, repeating],
    ] as const) {
      for (const [key, last] of groups.length < 5 * GROUPS_WANTED ? chosen : []) {
        const rows = [];
        for (let row = last; row >= 0 && rows.length < MAX_ROWS_IN_GROUP; row = replaced[row]) {
          rows.push({ line: lines[row], value: values[row] });
        }
        groups.push({ day, key, rows: rows.reverse() });
      }
    }
  }
}
