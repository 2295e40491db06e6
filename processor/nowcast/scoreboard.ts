import { entryOf } from '../../core/collections.js';
import type { Steps } from '../../core/series.js';
import type { Estimate, Score } from './tables.js';
import { settledVintage, type Vintage } from './vintages.js';

const NOTHING = { cases: 0, bands: 0, covered: 0, settled: 0, reported_error: 0, estimate_error: 0, interval_score: 0 };

/** The quantile loss: a value that falls on a quantile's unlikely side costs more. */
const pinballLoss = (level: number, quantile: number, value: number): number =>
  (Number(value < quantile) - level) * (quantile - value);

/** The weighted interval score of forecast hubs, on three quantiles. Without a band it is the absolute error. */
const intervalScore = ({ low, estimate, high }: Estimate, value: number): number =>
  (2 / 3) *
  (pinballLoss(0.1, low ?? estimate, value) +
    pinballLoss(0.5, estimate, value) +
    pinballLoss(0.9, high ?? estimate, value));

/** The running sums behind `nowcast_score`. An edition adds its own errors, and subtracts those of a vintage that it replaces. */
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
    for (const row of estimates) {
      const { place, lag, day, reported, estimate, low, high } = row;
      const vintage = settledVintage(vintages, day, this.steps);
      const settled = vintage?.published.get(place)?.[(vintage.lastDay - day) / this.steps.days] ?? Number.NaN;
      if (Number.isNaN(settled) || lag >= this.steps.horizon) continue;
      const byLag = entryOf(this.totals, place, () => []);
      byLag[lag] ??= { place, lag, ...NOTHING };
      const score = byLag[lag];
      score.cases += sign;
      score.settled += sign * settled;
      score.reported_error = Math.max(0, score.reported_error + sign * Math.abs(reported - settled));
      score.estimate_error = Math.max(0, score.estimate_error + sign * Math.abs(estimate - settled));
      score.interval_score = Math.max(0, (score.interval_score ?? 0) + sign * intervalScore(row, settled));
      if (low === null || high === null) continue;
      score.bands += sign;
      if (low <= settled && settled <= high) score.covered += sign;
    }
  }
}
