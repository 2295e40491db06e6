import { dayOf } from '../../../core/calendar.js';
import type { PlaceNow } from '../../api-types.js';
import type { Measure } from '../measure.js';

export const STEADY_WITHIN_PCT = 10;
const OLD_FROM_DAYS = 7;

export const TRENDS = ['rising', 'steady', 'falling', 'unclear', 'zero', 'old'] as const;

export interface Growth {
  readonly trend: (typeof TRENDS)[number];
  /** Why the percentage is played down. */
  readonly doubt?: string;
}

/** What a place's growth says, and whether to believe it. `lastDate` is the source's. */
export function growthOf(place: PlaceNow, lastDate: string, measure: Measure): Growth {
  const { date, week_value, week_before, growth_pct, estimate_growth_pct } = place;
  if (date === null || week_value === null) return { trend: 'unclear' };
  if (dayOf(lastDate) - dayOf(date) >= OLD_FROM_DAYS) return { trend: 'old' };
  if (week_value === 0 && week_before === 0) return { trend: 'zero' };
  if (week_before !== null && measure.isSmall(week_value, week_before))
    return { trend: 'unclear', doubt: 'small counts' };
  if (growth_pct === null) return { trend: week_before === 0 && week_value > 0 ? 'rising' : 'unclear' };
  if (growth_pct < 0 && estimate_growth_pct !== null && estimate_growth_pct > growth_pct / 2)
    return { trend: 'unclear', doubt: 'late reports' };
  // A running total that has stopped moving looks like this.
  if (week_value === 0 && !measure.isLevel) return { trend: 'unclear', doubt: 'none reported' };
  if (Math.round(Math.abs(growth_pct)) < STEADY_WITHIN_PCT) return { trend: 'steady' };
  return { trend: growth_pct > 0 ? 'rising' : 'falling' };
}
