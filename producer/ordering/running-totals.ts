/** How many of a place's earlier totals a new one is compared with. */
const TOTALS_REMEMBERED = 7;

/** Turns each place's running totals, in date order, into values. A baseline gives NaN. */
export interface Rises {
  of(key: number, total: number): number;
}

/**
 * The rise over the total before, so that counting goes on after a correction. A total that lies nearer to the highest
 * of the last few is taken for the return from a slip, and rises over that one.
 */
export class RisesOverBase implements Rises {
  /** For each key, its last totals in a ring. */
  private readonly recent: Float64Array;
  private readonly counts: Int32Array;

  constructor(
    keys: number,
    private readonly firstCountsWhole: boolean,
  ) {
    this.recent = new Float64Array(keys * TOTALS_REMEMBERED).fill(Number.NEGATIVE_INFINITY);
    this.counts = new Int32Array(keys);
  }

  of(key: number, total: number): number {
    const { recent } = this;
    const start = key * TOTALS_REMEMBERED;
    const count = this.counts[key]++;
    let base = this.firstCountsWhole ? 0 : Number.NaN;
    if (count > 0) {
      const before = recent[start + ((count - 1) % TOTALS_REMEMBERED)];
      let highest = before;
      for (let at = start; at < start + TOTALS_REMEMBERED; at++) if (recent[at] > highest) highest = recent[at];
      base = Math.abs(total - highest) < Math.abs(total - before) ? highest : before;
    }
    recent[start + (count % TOTALS_REMEMBERED)] = total;
    return Math.max(0, total - base);
  }
}

/** The rise above the highest total so far, with the first counting whole: what `--rise-over-peak` asks for. */
export class RisesOverPeak implements Rises {
  private readonly peaks: Float64Array;

  constructor(keys: number) {
    this.peaks = new Float64Array(keys);
  }

  of(key: number, total: number): number {
    const rise = Math.max(0, total - this.peaks[key]);
    if (rise > 0) this.peaks[key] = total;
    return rise;
  }
}

/** The plain change, which is negative where a total falls. A total of NaN is passed over. */
export class Changes implements Rises {
  private readonly last: Float64Array;

  constructor(keys: number, firstCountsWhole: boolean) {
    this.last = new Float64Array(keys).fill(firstCountsWhole ? 0 : Number.NaN);
  }

  of(key: number, total: number): number {
    const change = total - this.last[key];
    if (!Number.isNaN(total)) this.last[key] = total;
    return change;
  }
}
