import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import { picked, withRoom } from '../../core/typed-arrays.js';
import type { Block, BlockStore } from './block-store.js';

/** One day's rows, by column, in the order in which they were read. */
export interface SortedDay {
  readonly keys: Int32Array;
  /** Line numbers, counted on through all the edition's files. */
  readonly lines: Int32Array;
  readonly measures: readonly Float64Array[];
}

export function pickedRows({ keys, lines, measures }: SortedDay, rows: ArrayLike<number>): SortedDay {
  return { keys: picked(keys, rows), lines: picked(lines, rows), measures: measures.map((one) => picked(one, rows)) };
}

/** Where some of a day's rows lie: a range of rows in one sorted run. */
interface Slice {
  readonly run: Block;
  readonly first: number;
  readonly count: number;
}

const RUN_BYTES = 8 * 2 ** 20;
const FIRST_ROWS = 2 ** 14;
const WORD_BYTES = 8;
const RECENT_DAYS = 2 ** 12;

/**
 * Sorts rows by day in linear time and bounded memory. Rows gather in a run; a full run is counting-sorted
 * and put away. A day is read back as its slice of each run.
 *
 * A row is one 8-byte word for its key and line, then one for each measure.
 */
export class DaySorter {
  private readonly words: number;
  private readonly capacity: number;
  private numbers = new Float64Array(0);
  private integers = new Int32Array(0);
  /** For each row of the run, its day's index in `daysInRun`. Days are indexed so that a gap between them costs nothing. */
  private dayIndexes = new Int32Array(0);
  private readonly daysInRun = new Map<Day, number>();
  /** Entries of `daysInRun` by their day's lowest bits, which spares nearly every row the map. */
  private readonly recentDays = new Float64Array(RECENT_DAYS).fill(Number.NaN);
  private readonly recentIndexes = new Int32Array(RECENT_DAYS);
  private rows = 0;
  private readonly slices = new Map<Day, Slice[]>();

  constructor(
    private readonly measures: number,
    private readonly store: BlockStore,
    runBytes = RUN_BYTES,
  ) {
    this.words = 1 + measures;
    this.capacity = Math.ceil(runBytes / WORD_BYTES / this.words);
  }

  add(day: Day, key: number, line: number, measures: Float64Array): void {
    if (this.rows === this.dayIndexes.length) this.makeRoom();
    const slot = day & (RECENT_DAYS - 1);
    if (this.recentDays[slot] !== day) {
      this.recentDays[slot] = day;
      this.recentIndexes[slot] = this.daysInRun.get(day) ?? this.daysInRun.size;
      this.daysInRun.set(day, this.recentIndexes[slot]);
    }
    const word = this.rows * this.words;
    this.dayIndexes[this.rows++] = this.recentIndexes[slot];
    this.integers[2 * word] = key;
    this.integers[2 * word + 1] = line;
    for (let measure = 0; measure < this.measures; measure++) this.numbers[word + 1 + measure] = measures[measure];
  }

  /** The days that have rows, in order. */
  days(): Day[] {
    this.sealRun();
    return [...this.slices.keys()].sort((left, right) => left - right);
  }

  has(day: Day): boolean {
    return this.slices.has(day);
  }

  read(day: Day): SortedDay {
    const slices = this.slices.get(day) ?? [];
    let total = 0;
    for (const { count } of slices) total += count;
    const keys = new Int32Array(total);
    const lines = new Int32Array(total);
    const measures: Float64Array[] = [];
    while (measures.length < this.measures) measures.push(new Float64Array(total));
    const { words } = this;
    let next = 0;
    for (const { run, first, count } of slices) {
      const bytes = run.read(first * words * WORD_BYTES, (first + count) * words * WORD_BYTES);
      const numbers = new Float64Array(bytes.buffer, bytes.byteOffset, count * words);
      const integers = new Int32Array(bytes.buffer, bytes.byteOffset, 2 * count * words);
      for (let word = 0; word < numbers.length; word += words, next++) {
        keys[next] = integers[2 * word];
        lines[next] = integers[2 * word + 1];
        for (let measure = 0; measure < measures.length; measure++)
          measures[measure][next] = numbers[word + 1 + measure];
      }
    }
    return { keys, lines, measures };
  }

  /** The run grows as it fills: taking it whole for each small edition would keep the garbage collector busy. */
  private makeRoom(): void {
    if (this.rows >= this.capacity) {
      this.sealRun();
      return;
    }
    this.dayIndexes = withRoom(this.dayIndexes, Math.min(this.capacity, FIRST_ROWS + this.rows));
    // Copied as integers, since a copy of doubles may change the bits of a NaN.
    this.integers = withRoom(this.integers, 2 * this.words * this.dayIndexes.length);
    this.numbers = new Float64Array(this.integers.buffer);
  }

  private sealRun(): void {
    if (this.rows === 0) return;
    const { dayIndexes, integers, rows } = this;
    const starts = new Int32Array(this.daysInRun.size + 1);
    for (let row = 0; row < rows; row++) starts[dayIndexes[row] + 1]++;
    for (let index = 1; index < starts.length; index++) starts[index] += starts[index - 1];

    const width = 2 * this.words;
    const sorted = new Int32Array(rows * width);
    const next = starts.slice();
    for (let row = 0; row < rows; row++) {
      const to = next[dayIndexes[row]]++ * width;
      for (let part = 0; part < width; part++) sorted[to + part] = integers[row * width + part];
    }

    const run = this.store.put(new Uint8Array(sorted.buffer));
    for (const [day, index] of this.daysInRun) {
      entryOf(this.slices, day, () => []).push({ run, first: starts[index], count: starts[index + 1] - starts[index] });
    }
    this.daysInRun.clear();
    this.recentDays.fill(Number.NaN);
    this.rows = 0;
  }
}
