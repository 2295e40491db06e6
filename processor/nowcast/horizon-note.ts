import { median } from 'simple-statistics';
import type { Steps } from '../../core/series.js';
import { counted } from '../../core/wording.js';
import { type Vintage, valueOn } from './vintages.js';

const TOLERATED_RISE = 0.05;
const VINTAGES_NEEDED = 5;

/**
 * A note if values go on rising after the horizon. Each earlier vintage's values at the horizon are compared with what
 * `latest` has for that date, and the median is used so that a one-off revision of the past gives no note.
 */
export function horizonNote(earlier: readonly Vintage[], latest: Vintage, steps: Steps): string | undefined {
  const rises = earlier.flatMap((vintage) => {
    const day = vintage.lastDay - steps.horizon * steps.days;
    let [then, now] = [0, 0];
    for (const [place, values] of vintage.values) {
      const value = valueOn(latest, place, day, steps);
      if (!Number.isNaN(value + values[steps.horizon])) [then, now] = [then + values[steps.horizon], now + value];
    }
    return then > 0 && latest.lastDay - vintage.lastDay >= 7 ? [now / then - 1] : [];
  });
  if (rises.length < VINTAGES_NEEDED || median(rises) <= TOLERATED_RISE) return undefined;
  const unit = steps.days === 7 ? 'week' : 'day';
  return (
    `values go on rising after ${counted(steps.horizon, unit)}, by about ${Math.round(100 * median(rises))}% so far, ` +
    `which the nowcast leaves out. --horizon sets how many ${unit}s it looks ahead`
  );
}
