import { median } from 'simple-statistics';

/** From how many weeks the usual noise is estimated. */
export const TREND_WEEKS = 9;
/** What takes over ten weeks to double or halve is called steady, however certain the change is. */
const LEAST_GROWTH = Math.LN2 / 10;
/** For independent noise of 1, the median absolute second difference is 1.65, and `growthOf` has a standard error of 0.82. */
const [SECOND_DIFFERENCE, STANDARD_ERROR] = [1.65, 0.82];
/** Where the noise could hide a larger change in a week than this, the absence of a call does not mean steady. */
const LARGEST_HIDDEN_GROWTH = 0.15;

export interface Trend {
  readonly trend: 'rising' | 'falling' | 'steady' | 'unclear' | 'zero' | 'old';
  readonly trend_pct: number | null;
  readonly reason: string | null;
}

export const unclear = (reason: string): Trend => ({ trend: 'unclear', trend_pct: null, reason });

/** The last step counts twice as much as the one before. If a week is missing, the other two are used. */
function growthOf([now, before, earlier]: readonly number[]): number {
  if (Number.isNaN(before)) return (now - earlier) / 2;
  return Number.isNaN(earlier) ? now - before : (2 * (now - before) + (before - earlier)) / 3;
}

/** Calls a trend where the growth of the logarithms exceeds its standard error. `weeks` has the latest first, and NaN where there is none. */
export function trendOf(weeks: readonly number[], isLevel: boolean): Trend {
  const lastThree = [0, 1, 2].map((back) => weeks[back] ?? Number.NaN);
  const known = lastThree.filter((value) => !Number.isNaN(value));
  if (known.some((value) => value < 0)) return unclear('negative values');
  const size = known.reduce((sum, value) => sum + value, 0) / known.length;
  // A 0 has no logarithm. One case stands in for it, or for a level, whose unit could be anything, a fiftieth of its size.
  const offset = isLevel ? size / 50 : 1;
  const logs = [...lastThree, ...weeks.slice(3)].map((value) => Math.log(offset + value));
  const growth = growthOf(logs);
  const secondDifferences = logs
    .slice(2)
    .map((log, at) => Math.abs(logs[at] - 2 * logs[at + 1] + log))
    .filter(Number.isFinite);
  if (Number.isNaN(growth) || (isLevel && secondDifferences.length === 0)) return unclear('too few weeks');

  const irregularity = secondDifferences.length > 1 ? median(secondDifferences) / SECOND_DIFFERENCE : 0;
  const poissonNoise = isLevel ? 0 : 1 / Math.sqrt(1 + size);
  const threshold = Math.max(LEAST_GROWTH, STANDARD_ERROR * Math.max(irregularity, poissonNoise));
  const trend_pct = 100 * Math.expm1(growth);
  if (Math.abs(growth) > threshold) return { trend: growth > 0 ? 'rising' : 'falling', trend_pct, reason: null };
  if (threshold <= LARGEST_HIDDEN_GROWTH || Math.abs(growth) <= LEAST_GROWTH)
    return { trend: 'steady', trend_pct, reason: null };
  const reason = poissonNoise >= irregularity ? 'too few cases' : 'varies too much from week to week';
  return { trend: 'unclear', trend_pct, reason };
}

const WEEKS_FOR_A_PERCENTILE = 26;

/** The share, in percent, of the weeks before the latest that are below `estimate`. */
export function percentileOf(estimate: number, weeks: ArrayLike<number>): number | null {
  let [known, below] = [0, 0];
  for (let back = 1; back < weeks.length; back++) {
    if (!Number.isNaN(weeks[back])) known++;
    if (weeks[back] < estimate) below++;
  }
  return known < WEEKS_FOR_A_PERCENTILE || Number.isNaN(estimate) ? null : (100 * below) / known;
}
