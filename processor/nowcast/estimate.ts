import type { StoredResults } from '../../core/derivation.js';
import { type Steps, stepsOf } from '../../core/series.js';
import { bandAround, DECAY } from './band.js';
import { byChainLadder, byWeekday, PRECEDENTS } from './project.js';
import type { Estimate } from './tables.js';
import { settledVintage, type Vintage, valueOn } from './vintages.js';

/** How many past vintages make a place's record. */
const RECORD = 26;

/** With a longer horizon than usual, that many more of the latest vintages are far from settled. */
const extraStepsOf = ({ days, horizon }: Steps): number =>
  Math.max(0, horizon - stepsOf({ cadence: days === 7 ? 'weekly' : 'daily' }).horizon);

export const recordOf = (steps: Steps): number => RECORD + extraStepsOf(steps);

/** A method that errs a fifth more than another gets half its weight. */
const SHARPNESS = 4;

/** A past value: what each method made of it, what it has become, and where it is now expected to settle. */
interface Case {
  /** The steps since it was reported. */
  readonly age: number;
  readonly candidates: readonly number[];
  readonly outcome: number;
  readonly expected: number;
}

/** The value as it was reported, and then its projections. */
const candidatesOf = (methods: ReadonlyArray<Float64Array | undefined>, lag: number): number[] =>
  methods.map((byLag) => byLag?.[lag] ?? Number.NaN);

/** Estimates where each value of the last vintage that is under the horizon will settle. */
export function estimateLatest(
  vintages: readonly Vintage[],
  steps: Steps,
  isLevel: boolean,
  cached: StoredResults['cached'],
): Estimate[] {
  const latest = vintages[vintages.length - 1];
  const recent = vintages.slice(-recordOf(steps) - 1).map((vintage) => {
    const basis = vintages.slice(0, vintages.indexOf(vintage) + 1).slice(-PRECEDENTS - 1);
    const key = `projections of ${basis.map(({ edition }) => edition)}, ${steps.horizon} × ${steps.days} days, ${isLevel}`;
    const judges = Array.from({ length: steps.horizon }, (_, lag) =>
      settledVintage(vintages, vintage.lastDay - lag * steps.days, steps),
    );
    return {
      lastDay: vintage.lastDay,
      judges,
      methods: cached(key, () => [vintage.values, byWeekday(basis, steps), byChainLadder(basis, steps)]),
    };
  });

  const extraSteps = extraStepsOf(steps);
  const estimates: Estimate[] = [];
  for (const [place, published] of latest.published) {
    const own = recent.map(({ methods }) => methods.map((method) => method.get(place)));
    const unit = published.every((value) => Number.isNaN(value) || Number.isInteger(value)) ? 1 : 0;
    const possible = (value: number): number => Math.max(isLevel ? -Infinity : 0, unit ? Math.round(value) : value);
    // Oldest lag first, since those are the cases of the later ones that have not settled.
    const expected = published.slice();
    for (let lag = steps.horizon - 1; lag >= 0; lag--) {
      if (Number.isNaN(published[lag])) continue;
      const row = { place, lag, day: latest.lastDay - lag * steps.days, reported: published[lag] };
      const now = candidatesOf(own[own.length - 1], lag);
      if (Number.isNaN(now[0])) {
        if (isAwaited(vintages, place, lag, steps)) expected[lag] = expected[lag + steps.perWeek] || 0;
        estimates.push({ ...row, estimate: expected[lag], low: null, high: null });
        continue;
      }
      const record: Case[] = [];
      for (let at = 0; at < recent.length - 1; at++) {
        const { lastDay, judges } = recent[at];
        const judge = judges[lag] ?? latest;
        const lagThere = lag + (judge.lastDay - lastDay) / steps.days;
        const [candidates, outcome] = [candidatesOf(own[at], lag), judge.values.get(place)?.[lagThere] ?? Number.NaN];
        if (!Number.isNaN(candidates[0] + outcome))
          record.push({
            age: (latest.lastDay - lastDay) / steps.days,
            candidates,
            outcome,
            expected: judges[lag] ? outcome : expected[lagThere],
          });
      }
      const combine = ensembleOf(record, now.length);
      const estimate = possible(combine(now));
      const past = record
        .filter(({ age }) => age > extraSteps - lag)
        .map(({ candidates, outcome }) => ({ estimate: combine(candidates), outcome }));
      const band = bandAround(estimate, past, unit)?.map(possible);
      expected[lag] = estimate;
      estimates.push({
        ...row,
        estimate,
        low: band ? Math.min(band[0], estimate) : null,
        high: band ? Math.max(band[1], estimate) : null,
      });
    }
  }
  return estimates;
}

/** Weighs the methods by how near each came in the record. Where revisions have no direction, the reported value wins. */
function ensembleOf(record: readonly Case[], methods: number): (candidates: readonly number[]) => number {
  const errors = new Array<number>(methods).fill(0);
  for (const { candidates, outcome, expected } of record) {
    // Until a case has settled, anything between what it is and what it is expected to become may be right.
    const [low, high] = [Math.min(outcome, expected), Math.max(outcome, expected)];
    for (let method = 0; method < methods; method++)
      errors[method] = DECAY * errors[method] + Math.max(0, low - candidates[method], candidates[method] - high);
  }
  if (errors[0] === 0) return (candidates) => candidates[0];
  const least = Math.min(...errors);
  const weights = errors.map((error) => (error === least ? 1 : (least / error) ** SHARPNESS));
  const total = weights.reduce((sum, weight) => sum + weight);
  return (candidates) =>
    candidates[0] +
    candidates.reduce((sum, candidate, method) => sum + (candidate - candidates[0]) * weights[method], 0) / total;
}

/**
 * Whether the reports of a week that nobody reported are likely to follow, so that the week before is the best guess.
 * The place's last such week tells. Without one, they are if several places all fell silent at once.
 */
function isAwaited(vintages: readonly Vintage[], place: string, lag: number, steps: Steps): boolean {
  const latest = vintages[vintages.length - 1];
  const isSilent = ({ published, values }: Vintage): boolean =>
    published.get(place)?.[lag] === 0 && Number.isNaN(values.get(place)?.[lag]);
  for (const { lastDay } of vintages.slice(0, -1).filter(isSilent).reverse()) {
    const day = lastDay - lag * steps.days;
    if (valueOn(latest, place, day, steps) > 0) return true;
    const settled = settledVintage(vintages, day, steps);
    if (settled) return valueOn(settled, place, day, steps) > 0;
  }
  return latest.values.size > 1 && [...latest.values.values()].every((values) => !values[lag]);
}
