import type { StoredResults } from '../../core/derivation.js';
import { type Steps, stepsOf } from '../../core/series.js';
import { bandAround, DECAY } from './band.js';
import { byChainLadder, byWeekday, TRAINING_VINTAGES } from './project.js';
import type { Estimate } from './tables.js';
import { settledVintage, type Vintage, valueOn } from './vintages.js';

/** On how many past vintages the methods are tried, to weigh them and to find the band. */
const BACKTEST_VINTAGES = 26;

/** By how many steps the horizon exceeds the default. That many more of the latest vintages are far from settled. */
const extraStepsOf = ({ days, horizon }: Steps): number =>
  Math.max(0, horizon - stepsOf({ cadence: days === 7 ? 'weekly' : 'daily' }).horizon);

export const backtestLength = (steps: Steps): number => BACKTEST_VINTAGES + extraStepsOf(steps);

/** A method's weight falls with this power of its error: one that errs a fifth more than another gets half the weight. */
const WEIGHT_POWER = 4;

/** One past value in the backtest. */
interface Case {
  /** The steps since it was reported. */
  readonly age: number;
  /** What each method estimated at the time. */
  readonly candidates: readonly number[];
  /** The value now, and where it is expected to settle. They are equal once it has settled. */
  readonly outcome: number;
  readonly expected: number;
}

/** The value as it was reported, and then its projections. A loop, since `map` slows a long line list by a tenth. */
function candidatesOf(methods: ReadonlyArray<Float64Array | undefined>, lag: number): number[] {
  const candidates = new Array<number>(methods.length);
  for (let method = 0; method < methods.length; method++) {
    const values = methods[method];
    candidates[method] = values && lag < values.length ? values[lag] : Number.NaN;
  }
  return candidates;
}

/** Estimates where each value of the last vintage that is under the horizon will settle. */
export function estimateLatest(
  vintages: readonly Vintage[],
  steps: Steps,
  isLevel: boolean,
  cached: StoredResults['cached'],
): Estimate[] {
  const latest = vintages[vintages.length - 1];
  const recent = vintages.slice(-backtestLength(steps) - 1).map((vintage) => {
    const basis = vintages.slice(0, vintages.indexOf(vintage) + 1).slice(-TRAINING_VINTAGES - 1);
    const key = `projections of ${basis.map(({ edition }) => edition)}, ${steps.horizon} × ${steps.days} days, ${isLevel}`;
    const settledIn = Array.from({ length: steps.horizon }, (_, lag) =>
      settledVintage(vintages, vintage.lastDay - lag * steps.days, steps),
    );
    const methods = cached(key, () => [vintage.values, byWeekday(basis, steps), byChainLadder(basis, steps)]);
    return { lastDay: vintage.lastDay, settledIn, methods };
  });

  const extraSteps = extraStepsOf(steps);
  const estimates: Estimate[] = [];
  for (const [place, published] of latest.published) {
    const own = recent.map(({ methods }) => methods.map((method) => method.get(place)));
    const unit = published.every((value) => Number.isNaN(value) || Number.isInteger(value)) ? 1 : 0;
    const plausible = (value: number): number => Math.max(isLevel ? -Infinity : 0, unit ? Math.round(value) : value);
    // Oldest lag first: where a past case has not settled yet, the newer lags need its estimate.
    const expected = published.slice();
    for (let lag = steps.horizon - 1; lag >= 0; lag--) {
      if (Number.isNaN(published[lag])) continue;
      const day = latest.lastDay - lag * steps.days;
      const reported = published[lag];
      const now = candidatesOf(own[own.length - 1], lag);
      if (Number.isNaN(now[0])) {
        if (areReportsLate(vintages, place, lag, steps)) expected[lag] = expected[lag + steps.perWeek] || 0;
        estimates.push({ place, lag, day, reported, estimate: expected[lag], low: null, high: null });
        continue;
      }
      const backtest: Case[] = [];
      for (let at = 0; at < recent.length - 1; at++) {
        const { lastDay, settledIn } = recent[at];
        const reference = settledIn[lag] ?? latest;
        const lagThere = lag + (reference.lastDay - lastDay) / steps.days;
        const candidates = candidatesOf(own[at], lag);
        const outcome = reference.values.get(place)?.[lagThere] ?? Number.NaN;
        if (Number.isNaN(candidates[0] + outcome)) continue;
        const age = (latest.lastDay - lastDay) / steps.days;
        backtest.push({ age, candidates, outcome, expected: settledIn[lag] ? outcome : expected[lagThere] });
      }
      const combine = ensembleOf(backtest, now.length);
      const estimate = plausible(combine(now));
      const past = backtest
        .filter(({ age }) => age > extraSteps - lag)
        .map(({ candidates, outcome }) => ({ estimate: combine(candidates), outcome }));
      const band = bandAround(estimate, past, unit)?.map(plausible);
      const [low, high] = band ? [Math.min(band[0], estimate), Math.max(band[1], estimate)] : [null, null];
      expected[lag] = estimate;
      estimates.push({ place, lag, day, reported, estimate, low, high });
    }
  }
  return estimates;
}

/** Weighs the methods by how near each came in the backtest. Where revisions have no direction, the reported value wins. */
function ensembleOf(backtest: readonly Case[], methods: number): (candidates: readonly number[]) => number {
  const errors = new Array<number>(methods).fill(0);
  for (const { candidates, outcome, expected } of backtest) {
    // Until a case has settled, anything between what it is and what it is expected to become may be right.
    const low = Math.min(outcome, expected);
    const high = Math.max(outcome, expected);
    for (let method = 0; method < methods; method++)
      errors[method] = DECAY * errors[method] + Math.max(0, low - candidates[method], candidates[method] - high);
  }
  if (errors[0] === 0) return (candidates) => candidates[0];
  const least = Math.min(...errors);
  const weights = errors.map((error) => (error === least ? 1 : (least / error) ** WEIGHT_POWER));
  const total = weights.reduce((sum, weight) => sum + weight);
  return (candidates) =>
    candidates[0] +
    candidates.reduce((sum, candidate, method) => sum + (candidate - candidates[0]) * weights[method], 0) / total;
}

/**
 * For a week that nobody reported: whether its reports are likely to come late, so that the week before is the best guess.
 * They are if they did so the last time that this place had such a week; or, if it never had, if all places read 0 at once.
 */
function areReportsLate(vintages: readonly Vintage[], place: string, lag: number, steps: Steps): boolean {
  const latest = vintages[vintages.length - 1];
  const wasUnreported = ({ published, values }: Vintage): boolean =>
    published.get(place)?.[lag] === 0 && Number.isNaN(values.get(place)?.[lag]);
  for (const { lastDay } of vintages.slice(0, -1).filter(wasUnreported).reverse()) {
    const day = lastDay - lag * steps.days;
    if (valueOn(latest, place, day, steps) > 0) return true;
    const settled = settledVintage(vintages, day, steps);
    if (settled) return valueOn(settled, place, day, steps) > 0;
  }
  return latest.values.size > 1 && [...latest.values.values()].every((values) => !values[lag]);
}
