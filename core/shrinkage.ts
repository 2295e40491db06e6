import { type Day, dateOf } from './calendar.js';
import { type EditionHeader, SOURCE } from './edition.js';
import type { Remedy } from './remedy.js';
import { counted, grouped } from './wording.js';

/** A date that lies further than this from all the others is likely mistyped. */
export const STRAY_GAP_DAYS = 60;
const MAX_LOSS_PERCENT = 20;
const MAX_STRAY_PERCENT = 5;
const DAYS_IN_YEAR = 365;

type Extent = Pick<EditionHeader, 'rows' | 'places' | 'firstDay' | 'lastDay'>;
type Candidate = Extent & { readonly source: string; readonly isRolling?: boolean };

export interface DayTally {
  readonly day: Day;
  readonly rows: number;
  /** The rows that are not 0. Missing days may have been filled with zeros, which would hide the gap before a stray date. */
  readonly nonZero: number;
}

/** The edition that another is to replace. */
export interface Predecessor extends Extent {
  /** Such as `edition 3`. */
  readonly name: string;
  /** In date order; empty if it is no series. Asked for only once an edition seems to have shrunk. */
  days(): readonly DayTally[];
}

/** Why an edition counts as shrunk, if it does. Publishers have put out cut files by mistake. */
export function shrinkage(now: Candidate, before: Predecessor): { cause: string; remedy: Remedy } | undefined {
  const plainLoss = lossOf(now, before);
  if (plainLoss === undefined) return undefined;
  const days = before.days();
  const baselines = [before, withoutStrays(before, days)];
  if (baselines.some((baseline) => lossOf(now, baseline) === undefined)) return undefined;

  const [rollingLoss, ...others] = baselines.map((baseline) => rollingLossOf(now, baseline, days));
  const passesIfRolling = [rollingLoss, ...others].includes(undefined);
  if (passesIfRolling && now.isRolling) return undefined;
  // A file that starts after the last one ended is more likely the next part of the source.
  const remedy =
    passesIfRolling && (now.firstDay ?? 0) <= (before.lastDay ?? 0)
      ? {
          options: { rolling: true },
          advice: '. If its publisher drops old dates, add --rolling; or load it once with --accept-shrink',
        }
      : { options: { acceptShrink: true }, advice: '. If that is right, load it with --accept-shrink' };
  return { cause: ((now.isRolling && rollingLoss) || plainLoss) + remedy.advice, remedy };
}

function lossOf(now: Candidate, before: Predecessor): string | undefined {
  // A population may come with age bands or without, so its rows say nothing of its completeness.
  if (now.source === SOURCE.population) return lostCount(now.places, before.places, 'region', before.name);
  return lostDates(now, before) ?? lostCount(now.rows, before.rows, 'row', before.name);
}

function lostCount(now: number, before: number, unit: string, name: string): string | undefined {
  if ((before - now) * 100 <= before * MAX_LOSS_PERCENT) return undefined;
  return `it has shrunk to ${counted(now, unit)} from the ${grouped(before)} of ${name}, a loss of over ${MAX_LOSS_PERCENT}%`;
}

function lostDates({ firstDay, lastDay }: Extent, before: Predecessor): string | undefined {
  if (firstDay === null || lastDay === null || before.firstDay === null || before.lastDay === null) return undefined;
  const kept = Math.min(lastDay, before.lastDay) - Math.max(firstDay, before.firstDay) + 1;
  if (2 * kept >= before.lastDay - before.firstDay + 1) return undefined;
  return (
    `it has shrunk: its dates, ${dateOf(firstDay)} to ${dateOf(lastDay)}, leave out over half of those of ` +
    `${before.name}, ${dateOf(before.firstDay)} to ${dateOf(before.lastDay)}. An edition replaces the one before, ` +
    'so give all the files of one source together'
  );
}

/** As `lossOf`, where the dates before the edition's first may go. */
function rollingLossOf(now: Candidate, before: Predecessor, days: readonly DayTally[]): string | undefined {
  const { firstDay, lastDay } = now;
  if (firstDay === null || lastDay === null || before.firstDay === null || before.lastDay === null)
    return lossOf(now, before);
  const [span, spanBefore] = [lastDay - firstDay + 1, before.lastDay - before.firstDay + 1];
  if (span < DAYS_IN_YEAR && 2 * span < spanBefore) {
    return `it has shrunk to ${counted(span, 'day')}, which is less than a year, and less than half of the ${grouped(spanBefore)} of ${before.name}`;
  }
  const dropped = rowsBetween(days, before.firstDay, Math.min(firstDay - 1, before.lastDay));
  return lostCount(now.rows, before.rows - dropped, 'row', `${before.name} from ${dateOf(firstDay)} on`);
}

/** The edition as it would have been without the few rows, at either end, that lie far from all the others. */
function withoutStrays(before: Predecessor, days: readonly DayTally[]): Predecessor {
  const seen = days.filter(({ nonZero }) => nonZero > 0);
  const sum = (some: readonly DayTally[]): number => some.reduce((total, { nonZero }) => total + nonZero, 0);
  const few = Math.max(1, (sum(seen) * MAX_STRAY_PERCENT) / 100);
  const gaps = [...seen.keys()].filter((at) => at > 0 && seen[at].day - seen[at - 1].day > STRAY_GAP_DAYS);
  const start = gaps.findLast((at) => sum(seen.slice(0, at)) <= few);
  const end = gaps.find((at) => at > (start ?? 0) && sum(seen.slice(at)) <= few);
  const firstDay = start === undefined ? before.firstDay : seen[start].day;
  const lastDay = end === undefined ? before.lastDay : seen[end - 1].day;
  if (firstDay === null || lastDay === null || (start ?? end) === undefined) return before;
  return { ...before, firstDay, lastDay, rows: rowsBetween(days, firstDay, lastDay) };
}

function rowsBetween(days: readonly DayTally[], firstDay: Day, lastDay: Day): number {
  return days.reduce((total, { day, rows }) => (day >= firstDay && day <= lastDay ? total + rows : total), 0);
}
