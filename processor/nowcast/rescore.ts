import { entryOf } from '../../core/collections.js';
import type { SeriesDescription } from '../../core/edition.js';
import { type Score, stepsOf, type Trial } from '../../core/vintage.js';
import { settlerOf, valueOn } from './settling.js';

const NOTHING = { cases: 0, bands: 0, covered: 0, settled: 0, reported_error: 0, estimate_error: 0 };

/** Scores are sums, so an edition need only take out what the vintage that it replaces put in, and put in its own. */
export function rescore(scores: readonly Score[], removed: Trial, added: Trial, series: SeriesDescription): Score[] {
  const steps = stepsOf(series);
  const keyOf = ({ place, lag }: Pick<Score, 'place' | 'lag'>): number => place * steps.horizon + lag;
  const totals = new Map(scores.map((score) => [keyOf(score), { ...score }]));
  const count = ({ estimates, vintages }: Trial, sign: 1 | -1): void => {
    for (const { place, lag, day, reported, estimate, low, high } of estimates) {
      const settler = settlerOf(vintages, day, steps);
      const settled = settler ? valueOn(settler, place, day, steps) : Number.NaN;
      if (Number.isNaN(settled)) continue;
      const score = entryOf(totals, keyOf({ place, lag }), () => ({ place, lag, ...NOTHING }));
      score.cases += sign;
      score.settled += sign * settled;
      score.reported_error = Math.max(0, score.reported_error + sign * Math.abs(reported - settled));
      score.estimate_error = Math.max(0, score.estimate_error + sign * Math.abs(estimate - settled));
      if (low === null || high === null) continue;
      score.bands += sign;
      if (low <= settled && settled <= high) score.covered += sign;
    }
  };
  count(removed, -1);
  count(added, 1);
  return [...totals.values()].filter(({ cases }) => cases > 0);
}
