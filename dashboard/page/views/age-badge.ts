import { dayOf, MS_PER_DAY } from '../../../core/calendar.js';
import type { SourceSummary } from '../../api-types.js';
import { el } from '../dom.js';
import { capitalised, formatDuration } from '../format.js';
import { selected } from '../selection.js';

/** A weekly publisher that is on time is never this far behind. */
const STALE_FROM_DAYS = 21;

/** How old a source's last date is. Looking at the past, it is as old as it was then. */
export function ageBadge(summary: SourceSummary, lastDate: string): HTMLElement {
  const isPast = selected('as_of') !== undefined;
  const today = Math.floor((isPast ? Date.parse(summary.published_at) : Date.now()) / MS_PER_DAY);
  const days = today - dayOf(lastDate);
  const age = days > 0 ? `${formatDuration(days)} old${isPast ? ' when published' : ''}` : 'up to date';
  return el('span', { className: days >= STALE_FROM_DAYS ? 'age stale' : 'age' }, capitalised(age));
}
