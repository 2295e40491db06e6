import { entryOf } from '../../core/collections.js';
import type { Steps } from '../../core/series.js';
import type { Estimate, Score } from './tables.js';
import { settledVintage, type Vintage, valueOn } from './vintages.js';

const NOTHING = { cases: 0, bands: 0, covered: 0, settled: 0, reported_error: 0, estimate_error: 0 };

/** Scores are sums, so an edition need only take out what the vintage that it replaces put in, and put in its own. */
export class Scoreboard {
  /** By place, and then by lag. */
  private readonly totals = new Map<string, Score[]>();

  constructor(
    scores: readonly Score[],
    private readonly steps: Steps,
  ) {
    for (const score of scores) entryOf(this.totals, score.place, () => [])[score.lag] = { ...score };
  }

  get scores(): Score[] {
    return [...this.totals.values()].flat().filter(({ cases }) => cases > 0);
  }

  /** Adds the estimates whose values have settled in one of `vintages`, or with a `sign` of -1 takes them out. */
  count(sign: 1 | -1, estimates: readonly Estimate[], vintages: readonly Vintage[]): void {
    for (const { place, lag, day, reported, estimate, low, high } of estimates) {
      const vintage = settledVintage(vintages, day, this.steps);
      const settled = vintage ? valueOn(vintage, place, day, this.steps) : Number.NaN;
      if (Number.isNaN(settled)) continue;
      const byLag = entryOf(this.totals, place, () => []);
      byLag[lag] ??= { place, lag, ...NOTHING };
      const score = byLag[lag];
      score.cases += sign;
      score.settled += sign * settled;
      score.reported_error = Math.max(0, score.reported_error + sign * Math.abs(reported - settled));
      score.estimate_error = Math.max(0, score.estimate_error + sign * Math.abs(estimate - settled));
      if (low === null || high === null) continue;
      score.bands += sign;
      if (low <= settled && settled <= high) score.covered += sign;
    }
  }
}
