import type { Day } from '../../core/calendar.js';
import { entryOf } from '../../core/collections.js';
import type { StoredEdition, StoredResults } from '../../core/derivation.js';
import type { Steps } from '../../core/series.js';

/** The last edition that has a given last day. */
export interface Vintage {
  readonly edition: number;
  readonly lastDay: Day;
  /** Each place's latest values by lag, NaN where it has none. */
  readonly values: ReadonlyMap<string, Float64Array>;
}

export type VintageRef = Omit<Vintage, 'values'>;

/** The vintages among some editions, in the order of their last days. */
export function vintagesAmong(editions: readonly StoredEdition[]): VintageRef[] {
  const byLastDay = new Map<Day, number>();
  for (const { id, lastDay } of editions) if (lastDay !== null) byLastDay.set(lastDay, id);
  return Array.from(byLastDay, ([lastDay, edition]) => ({ edition, lastDay })).sort((a, b) => a.lastDay - b.lastDay);
}

/** Reads back a week past the horizon, and further after a gap: to every date that reached the horizon since `dayBefore`. */
export function readVintage(
  stored: StoredResults,
  { edition, lastDay }: VintageRef,
  dayBefore: Day,
  steps: Steps,
): Vintage {
  const depth = steps.horizon + Math.max(steps.perWeek, Math.ceil((lastDay - dayBefore) / steps.days));
  return stored.cached(`values of ${edition}, ${depth} × ${steps.days} days`, () => {
    const values = new Map<string, Float64Array>();
    stored.eachValue({ edition, fromDay: lastDay - (depth - 1) * steps.days }, (place, day, value) => {
      const lag = (lastDay - day) / steps.days;
      if (Number.isInteger(lag)) entryOf(values, place, () => new Float64Array(depth).fill(Number.NaN))[lag] = value;
    });
    return { edition, lastDay, values };
  });
}

/** NaN if the vintage has none. */
export function valueOn({ values, lastDay }: Vintage, place: string, day: Day, steps: Steps): number {
  return values.get(place)?.[(lastDay - day) / steps.days] ?? Number.NaN;
}

/** The vintage that has a day's settled values: the first whose last day is at least the horizon after it, if there is one yet. */
export function settledVintage(vintages: readonly Vintage[], day: Day, steps: Steps): Vintage | undefined {
  return vintages.find(({ lastDay }) => lastDay >= day + steps.horizon * steps.days);
}
