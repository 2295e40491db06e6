import type { Sample } from './robust-mean.js';

const LEVELS = [0.1, 0.9];
const CASES_NEEDED = 8;
/** Errors grow more slowly than values: chance alone would give the power 0.5, and a steady share of late reports 1. */
const ERROR_POWER = 0.75;
/** Reporting habits change, so each past error weighs this share of the one after it. */
export const DECAY = 0.95;

interface PastEstimate {
  readonly estimate: number;
  readonly outcome: number;
}

/**
 * An 80% band from the empirical quantiles of a place's past errors, which are given oldest first.
 *
 * Each error is scaled by the larger of its estimate and its outcome, so an estimate near 0 cannot make it huge. Cases of
 * about today's size count most, since the errors of a quiet summer say little of a winter's peak.
 * `unit` is 1 for whole counts, which can be out by one however small they are, and else 0.
 */
export function bandAround(estimate: number, past: readonly PastEstimate[], unit: number): number[] | undefined {
  const size = Math.abs(estimate) + unit;
  const errors: Sample[] = [];
  let recency = 1;
  for (let at = past.length - 1; at >= 0; at--, recency *= DECAY) {
    const then = Math.abs(past[at].estimate) + unit;
    const scale = Math.max(then, Math.abs(past[at].outcome) + unit) ** ERROR_POWER;
    const likeness = then > 0 && size > 0 ? Math.sqrt(Math.min(then / size, size / then)) : 1;
    if (scale > 0) errors.push({ value: (past[at].outcome - past[at].estimate) / scale, weight: recency * likeness });
  }
  if (errors.length < CASES_NEEDED) return undefined;
  errors.sort((left, right) => left.value - right.value);
  return LEVELS.map((level) => estimate + size ** ERROR_POWER * quantile(errors, level));
}

/** A weighted quantile. With equal weights it lies at the position `level × (n + 1)`, where that share of future cases falls below it. */
function quantile(sorted: readonly Sample[], level: number): number {
  const total = sorted.reduce((sum, { weight }) => sum + weight, 0);
  const margin = total / sorted.length / 2;
  const target = level * (total + 2 * margin);
  let position = margin + sorted[0].weight / 2;
  if (target <= position) return sorted[0].value;
  for (let at = 1; at < sorted.length; at++) {
    const step = (sorted[at - 1].weight + sorted[at].weight) / 2;
    if (position + step >= target)
      return sorted[at - 1].value + ((sorted[at].value - sorted[at - 1].value) * (target - position)) / step;
    position += step;
  }
  return sorted[sorted.length - 1].value;
}
