import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import type { StoredEdition, StoredResults } from '../../core/derivation.js';
import type { Steps } from '../../core/series.js';
import { isUnreported } from './unreported.js';

/** The data as they were known on one day: of the editions whose dates end on that day, the last. */
export interface Vintage {
  readonly edition: number;
  readonly lastDay: Day;
  /** Each place's latest values by lag, NaN where it has none. */
  readonly published: ReadonlyMap<string, Float64Array>;
  /** The same without the weeks that nobody reported, which say nothing of the usual delays. */
  readonly values: ReadonlyMap<string, Float64Array>;
}

export type VintageRef = Pick<Vintage, 'edition' | 'lastDay'>;

/** The vintages among some editions, in the order of their last days. */
export function vintagesAmong(editions: readonly StoredEdition[]): VintageRef[] {
  const byLastDay = new Map<Day, number>();
  for (const { id, lastDay } of editions) if (lastDay !== null) byLastDay.set(lastDay, id);
  return Array.from(byLastDay, ([lastDay, edition]) => ({ edition, lastDay })).sort((a, b) => a.lastDay - b.lastDay);
}

/** Reads `depth` steps of an edition. */
export function readVintage(
  stored: StoredResults,
  { edition, lastDay }: VintageRef,
  depth: number,
  steps: Steps,
  isLevel: boolean,
): Vintage {
  return stored.cached(`values of ${edition}, ${depth} × ${steps.days} days, ${isLevel}`, () => {
    const published = new Map<string, Float64Array>();
    const totals = new Float64Array(depth);
    stored.eachValue({ edition, fromDay: lastDay - (depth - 1) * steps.days }, (place, day, value) => {
      const lag = (lastDay - day) / steps.days;
      if (!Number.isInteger(lag)) return;
      entryOf(published, place, () => new Float64Array(depth).fill(Number.NaN))[lag] = value;
      totals[lag] += value;
    });
    const isGap = (own: Float64Array, lag: number): boolean =>
      isUnreported((back) => weekUpTo(own, lag + back * steps.perWeek, steps), isLevel);
    const withoutGaps = (own: Float64Array): Float64Array =>
      own.includes(0)
        ? own.map((value, lag) => (value === 0 && (isGap(own, lag) || isGap(totals, lag)) ? Number.NaN : value))
        : own;
    const values = new Map(Array.from(published, ([place, own]) => [place, withoutGaps(own)]));
    return { edition, lastDay, published, values };
  });
}

/** The sum of the week that ends at a lag. */
export function weekUpTo(values: Float64Array, lag: number, { perWeek }: Steps): number {
  let sum = 0;
  for (let back = 0; back < perWeek; back++) sum += values[lag + back] || 0;
  return sum;
}

/** NaN if the vintage has none. */
export function valueOn({ values, lastDay }: Vintage, place: string, day: Day, steps: Steps): number {
  return values.get(place)?.[(lastDay - day) / steps.days] ?? Number.NaN;
}

/** The vintage that has a day's settled values: the first whose last day is at least the horizon after it, if there is one yet. */
export function settledVintage(vintages: readonly Vintage[], day: Day, steps: Steps): Vintage | undefined {
  return vintages.find(({ lastDay }) => lastDay >= day + steps.horizon * steps.days);
}
