import { type Day, dateOf, dayOf } from '../../core/calendar.js';
import { STRAY_GAP_DAYS } from '../../core/shrinkage.js';
import type { RowCollector } from '../interpreting/row-collector.js';

/** A week is often published before it has ended. */
const DAYS_AHEAD = 7;

/** If a year was mistyped among these days, which are in order: the last day that can be meant, and why. */
export function limitOnStrays(days: readonly Day[], publishedAt: string): RowCollector['latest'] | undefined {
  const published = dayOf(publishedAt.slice(0, 10));
  const beyond = days.findIndex((day, at) => at > 0 && day > published && day - days[at - 1] > STRAY_GAP_DAYS);
  if (beyond < 0 || days[days.length - 1] <= published + DAYS_AHEAD) return undefined;
  return {
    day: Math.max(days[beyond - 1], published + DAYS_AHEAD),
    fault: `is long after the other dates, and after the publication on ${dateOf(published)}; its year may be mistyped`,
  };
}
