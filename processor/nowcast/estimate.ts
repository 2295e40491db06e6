import type { StoredResults } from '../../core/derivation.js';
import type { Steps } from '../../core/series.js';
import { PRECEDENTS, project } from './project.js';
import type { Estimate } from './tables.js';
import { settledVintage, type Vintage, valueOn } from './vintages.js';

/** How many past vintages make a place's record, and how many cases of it a band needs. */
const RECORD = 26;
const CASES_FOR_A_BAND = 8;
const BAND = [0.1, 0.9];

export const MEMORY = PRECEDENTS + RECORD + 1;

/** A past value, what was projected for it, and what it has become. */
interface Case {
  readonly reported: number;
  readonly projected: number;
  readonly outcome: number;
}

/** Estimates where each value of the last vintage that is under the horizon will settle. */
export function estimateLatest(
  vintages: readonly Vintage[],
  steps: Steps,
  isLevel: boolean,
  cached: StoredResults['cached'],
): Estimate[] {
  const latest = vintages[vintages.length - 1];
  const recent = vintages.slice(-RECORD - 1).map((vintage) => {
    const basis = vintages.slice(0, vintages.indexOf(vintage) + 1).slice(-PRECEDENTS - 1);
    const key = `projection of ${basis.map(({ edition }) => edition)}, ${steps.horizon} × ${steps.days} days`;
    return { vintage, projection: cached(key, () => project(basis, steps)) };
  });
  const { projection } = recent[recent.length - 1];

  const estimates: Estimate[] = [];
  for (let lag = 0; lag < steps.horizon; lag++) {
    const past = recent.slice(0, -1).map(({ vintage, projection }) => {
      const day = vintage.lastDay - lag * steps.days;
      return { vintage, projection, day, judge: settledVintage(vintages, day, steps) ?? latest };
    });
    for (const [place, values] of latest.values) {
      if (Number.isNaN(values[lag])) continue;
      const record: Case[] = [];
      for (const { vintage, projection, day, judge } of past) {
        const [reported, outcome] = [valueOn(vintage, place, day, steps), valueOn(judge, place, day, steps)];
        if (!Number.isNaN(reported + outcome))
          record.push({ reported, projected: projection.get(place)?.[lag] ?? reported, outcome });
      }
      const now = { reported: values[lag], projected: projection.get(place)?.[lag] ?? values[lag] };
      const isWhole = values.every((value) => Number.isNaN(value) || Number.isInteger(value));
      const day = latest.lastDay - lag * steps.days;
      estimates.push({ place, lag, day, reported: now.reported, ...judged(now, record, isWhole, isLevel) });
    }
  }
  return estimates;
}

/** Takes the projection only where the record speaks for it, and bounds it by the record's own errors. */
function judged(
  now: Omit<Case, 'outcome'>,
  record: readonly Case[],
  isWhole: boolean,
  isLevel: boolean,
): Pick<Estimate, 'estimate' | 'low' | 'high'> {
  const gain = record.reduce(
    (sum, { reported, projected, outcome }) => sum + Math.abs(outcome - reported) - Math.abs(outcome - projected),
    0,
  );
  const chosen = gain > 0 ? 'projected' : 'reported';
  const possible = (value: number): number => Math.max(isLevel ? -Infinity : 0, isWhole ? Math.round(value) : value);
  const estimate = possible(now[chosen]);

  // Errors grow with the value. A count can be out by one however small it is, which keeps a band around a 0.
  const scaleOf = (value: number): number => Math.abs(value) + (isWhole ? 1 : 0);
  const errors = record.map((one) => (one.outcome - one[chosen]) / scaleOf(one[chosen])).filter(Number.isFinite);
  if (errors.length < CASES_FOR_A_BAND) return { estimate, low: null, high: null };
  errors.sort((left, right) => left - right);
  const [low, high] = BAND.map((share) => possible(estimate + scaleOf(estimate) * percentile(errors, share)));
  return { estimate, low: Math.min(low, estimate), high: Math.max(high, estimate) };
}

/** At the position `share × (n + 1)`, which is where that share of future cases falls below it. */
function percentile(sorted: readonly number[], share: number): number {
  const position = Math.min(sorted.length - 1, Math.max(0, share * (sorted.length + 1) - 1));
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}
