import type { Cells } from './cells.js';

interface Entry<Value> {
  readonly bytes: Uint8Array;
  readonly value: Value;
  /** Another entry with the same hash. */
  readonly next: Entry<Value> | undefined;
}

/** Bounds the memory that a column of all-different cells can take. */
const MAX_ENTRIES = 500_000;

function holds(entry: Entry<unknown>, bytes: Uint8Array, start: number, end: number): boolean {
  const own = entry.bytes;
  if (own.length !== end - start) return false;
  for (let at = 0; at < own.length; at++) if (own[at] !== bytes[start + at]) return false;
  return true;
}

/** Interprets each distinct cell of a column once. A cell met before costs a comparison of bytes, and no string. */
export class CellCache<Value> {
  private readonly entries = new Map<number, Entry<Value>>();
  private last: Entry<Value> | undefined;

  constructor(
    private readonly column: number,
    private readonly interpret: (text: string, cells: Cells) => Value,
  ) {}

  read(cells: Cells): Value {
    const { bytes } = cells;
    const start = cells.starts[this.column];
    const end = cells.ends[this.column];
    if (this.last && holds(this.last, bytes, start, end)) return this.last.value;

    // FNV-1a, cut to the size of V8's small integers.
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash &= 0x3fffffff;

    const first = this.entries.get(hash);
    let entry = first;
    while (entry && !holds(entry, bytes, start, end)) entry = entry.next;
    if (!entry) {
      if (this.entries.size >= MAX_ENTRIES) this.entries.clear();
      const value = this.interpret(cells.text(this.column), cells);
      entry = { bytes: new Uint8Array(bytes.subarray(start, end)), value, next: first };
      this.entries.set(hash, entry);
    }
    this.last = entry;
    return entry.value;
  }
}
