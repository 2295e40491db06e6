import type { Database, Statement } from 'better-sqlite3';
import { type Day, weekAround } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import type { Estimate, Score, Steps, Vintage } from '../../core/vintage.js';
import { heldInEdition, shelvesOf } from '../schema/shelves.js';
import { WEEKDAYS } from '../schema/week-row.js';
import type { EditionRef } from './edition-ref.js';

export type VintageRef = Pick<Vintage, 'edition' | 'lastDay'>;

const AS_OF = `t.source = @source AND ${heldInEdition('t')}`;

/** Reads what one source's past editions held. They never change, so each is read once for as long as it is needed. */
export class VintageReader {
  private readonly vintages = new Map<
    number,
    { readonly vintage: Vintage; readonly depth: number; readonly steps: Steps }
  >();
  private readonly estimates = new Map<number, readonly Estimate[]>();
  private readonly selectWeeks: Statement;
  private readonly selectEstimates: Statement;
  private readonly selectScores: Statement;

  constructor(db: Database) {
    const values = WEEKDAYS.map((weekday) => `value${weekday}`);
    this.selectWeeks = db
      .prepare(`SELECT place, period, ${values} FROM _week t WHERE ${AS_OF} AND period >= @monday`)
      .raw();
    this.selectEstimates = db.prepare(
      `SELECT place, lag, day, reported, estimate, low, high FROM _nowcast t WHERE ${AS_OF}`,
    );
    this.selectScores = db.prepare(
      `SELECT place, lag, cases, bands, covered, settled, reported_error, estimate_error FROM _nowcast_score t WHERE ${AS_OF}`,
    );
  }

  /** `dayBefore` is the last day of the vintage before it: what was open then may settle here. */
  vintage(ref: EditionRef, { edition, lastDay }: VintageRef, dayBefore: Day, steps: Steps): Vintage {
    const depth = steps.horizon + Math.max(steps.perWeek, Math.ceil((lastDay - dayBefore) / steps.days));
    const known = this.vintages.get(edition);
    if (known?.steps === steps && known.depth >= depth) return known.vintage;

    const monday = weekAround(lastDay - (depth - 1) * steps.days).firstDay;
    const values = new Map<number, Float64Array>();
    const rows = this.selectWeeks.all({ ...asOf(ref, edition), monday }) as Array<[number, Day, ...(number | null)[]]>;
    for (const [place, week, ...days] of rows) {
      days.forEach((value, weekday) => {
        const lag = (lastDay - week - weekday) / steps.days;
        if (value === null || lag >= depth || !Number.isInteger(lag)) return;
        entryOf(values, place, () => new Float64Array(depth).fill(Number.NaN))[lag] = value;
      });
    }
    // In the order of their ids, so that sums over places never depend on where the rows lay.
    const vintage = { edition, lastDay, values: new Map([...values].sort(([left], [right]) => left - right)) };
    this.vintages.set(edition, { vintage, depth, steps });
    return vintage;
  }

  scoresOf(ref: EditionRef, edition: number): Score[] {
    return this.selectScores.all(asOf(ref, edition)) as Score[];
  }

  /** None for an edition that made no nowcast. */
  estimatesOf(ref: EditionRef, edition: number): readonly Estimate[] {
    return entryOf(this.estimates, edition, () => this.selectEstimates.all(asOf(ref, edition)) as Estimate[]);
  }

  remember(edition: number, estimates: readonly Estimate[]): void {
    this.estimates.set(edition, estimates);
  }

  keepOnly(vintages: readonly VintageRef[], withEstimates: readonly VintageRef[]): void {
    for (const [cache, needed] of [
      [this.vintages, vintages],
      [this.estimates, withEstimates],
    ] as const) {
      for (const known of cache.keys()) if (!needed.some(({ edition }) => edition === known)) cache.delete(known);
    }
  }
}

function asOf(ref: EditionRef, edition: number): Record<string, number | string> {
  return { source: ref.source, edition, shelves: JSON.stringify(shelvesOf(edition, ref.edition)) };
}
