import { createHash } from 'node:crypto';
import type { Day } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import type { DayTally } from '../../core/shrinkage.js';
import { concatenated } from '../../core/typed-arrays.js';
import type { KeyDraft } from '../interpreting/row-collector.js';
import { pickedRows, type SortedDay } from '../ordering/day-sorter.js';
import type { EditionRows } from '../ordering/edition-rows.js';
import { CONTINENT, DAY, NO_VALUE, PEOPLE, VALUE, type VersionedRows } from './versioned-rows.js';

/** The rows that are known of one date, and what has been worked out from them so far. */
interface KnownDate {
  readonly rows: SortedDay;
  digest?: string;
  tally?: DayTally;
}

/** What becomes of the rows that are known of a date when more arrive. */
export type Merge = (known: SortedDay | undefined, arrived: SortedDay) => SortedDay;

/** A place's new rows replace its old ones. A missing value replaces them too, but a bad row does not. */
export const replacing: Merge = (known, arrived) => {
  if (!known) return arrived;
  const replaced = new Set(arrived.keys.filter((_, row) => arrived.measures[VALUE][row] !== NO_VALUE.bad));
  const kept = [...known.keys.keys()].filter((row) => !replaced.has(known.keys[row]));
  return joined(pickedRows(known, kept), arrived);
};

/** A place has one row, which adds up all its reports. */
export const adding: Merge = (known, arrived) => {
  const all = joined(known ?? pickedRows(arrived, []), arrived);
  const [values, lastRows] = [all.measures[VALUE], new Map<number, number>()];
  all.keys.forEach((key, row) => {
    const before = values[lastRows.get(key) ?? -1];
    if (Number.isFinite(before) && !Number.isFinite(values[row])) return;
    if (Number.isFinite(before)) values[row] += before;
    lastRows.set(key, row);
  });
  return pickedRows(all, [...lastRows.values()]);
};

function joined(one: SortedDay, other: SortedDay): SortedDay {
  return {
    keys: concatenated([one.keys, other.keys]),
    lines: concatenated([one.lines, other.lines]),
    measures: one.measures.map((numbers, index) => concatenated([numbers, other.measures[index]])),
  };
}

/** All that an input had published by some time. It never changes, so a faulty version can be tried and dropped. */
export class KnownRows {
  constructor(
    private readonly input: VersionedRows,
    private readonly dates: ReadonlyMap<Day, KnownDate> = new Map(),
  ) {}

  /** The same after more rows have arrived. Dates that get none are shared with this. */
  with(arrived: SortedDay, dateOf: (day: Day) => Day, merge: Merge): KnownRows {
    const dates = new Map(this.dates);
    for (const [date, rows] of groupBy(arrived.keys.keys(), (row) => dateOf(arrived.measures[DAY][row]))) {
      dates.set(date, { rows: merge(dates.get(date)?.rows, pickedRows(arrived, rows)) });
    }
    return new KnownRows(this.input, dates);
  }

  /** The dates that have a value, in order. */
  tallies(): DayTally[] {
    return this.inOrder().flatMap(([day, known]) => {
      const { keys, measures } = known.rows;
      const places = (isCounted: (value: number) => boolean): number =>
        new Set(keys.filter((_, row) => isCounted(measures[VALUE][row]))).size;
      known.tally ??= {
        day,
        rows: places(Number.isFinite),
        nonZero: places((value) => Number.isFinite(value) && value !== 0),
      };
      return known.tally.rows > 0 ? known.tally : [];
    });
  }

  /** Whether a place has several values on one date. */
  hasRepeats(): boolean {
    const values = [...this.dates.values()].map(({ rows }) => rows.measures[VALUE].filter(Number.isFinite).length);
    return values.reduce((sum, count) => sum + count, 0) > this.tallies().reduce((sum, { rows }) => sum + rows, 0);
  }

  /** Equal for equal values, whatever else the input holds, and in whichever order. */
  digest(): string {
    const hash = createHash('sha256');
    for (const [date, known] of this.inOrder()) {
      known.digest ??= this.digestOf(known.rows);
      hash.update(`${date} ${known.digest}\n`);
    }
    return hash.digest('hex');
  }

  /** Adds the rows to an edition, as if its files held these and no others. */
  copyInto(edition: EditionRows): void {
    const drafts: KeyDraft[] = [];
    const continents = this.input.continentNames();
    const value = new Float64Array(1);
    for (const [, { rows }] of this.inOrder()) {
      const { keys, lines, measures } = rows;
      for (let row = 0; row < keys.length; row++) {
        const { key, nameParts, code } = this.input.keys[keys[row]];
        drafts[keys[row]] ??= edition.keyFor(key, nameParts, code);
        const [draft, day] = [drafts[keys[row]], measures[DAY][row]];
        draft.continentInRow = continents[measures[CONTINENT][row]];
        if (!edition.isPastCutoff(day)) edition.addPopulation(day, draft, measures[PEOPLE][row]);
        value[0] = measures[VALUE][row];
        if (Number.isFinite(value[0])) edition.add(day, draft, lines[row], value);
        else edition.addWithoutValue(day, draft);
      }
    }
  }

  private inOrder(): Array<[Day, KnownDate]> {
    return [...this.dates].sort(([one], [other]) => one - other);
  }

  private digestOf({ keys, measures }: SortedDay): string {
    // With --keep-last the order of a place's rows matters, so it is part of the digest.
    const byPlace = groupBy(keys.keys(), (row) => this.input.keys[keys[row]].place);
    const lines = [...byPlace].map(([place, rows]) => `${place}\0${rows.map((row) => measures[VALUE][row])}`);
    return createHash('sha256').update(lines.sort().join('\0')).digest('base64');
  }
}
