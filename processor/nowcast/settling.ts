import type { Day } from '../../core/calendar.js';
import type { Steps, Vintage } from '../../core/vintage.js';

/** NaN if the vintage has none. */
export function valueOn({ values, lastDay }: Vintage, place: number, day: Day, steps: Steps): number {
  return values.get(place)?.[(lastDay - day) / steps.days] ?? Number.NaN;
}

/** The first vintage whose last day is at least the horizon after `day`, if there is one yet. */
export function settlerOf(vintages: readonly Vintage[], day: Day, steps: Steps): Vintage | undefined {
  return vintages.find(({ lastDay }) => lastDay >= day + steps.horizon * steps.days);
}
