import type { Steps } from '../../core/series.js';
import { inverseVarianceMean, type RobustMean, robustMean, type Sample, shrunk } from './robust-mean.js';
import { settledVintage, type Vintage, valueOn, weekUpTo } from './vintages.js';

/** How many earlier vintages a projection learns from: six of each weekday, in a daily series. */
export const TRAINING_VINTAGES = 42;
/** The weight of a place's latest observation among them. Each one before it weighs 1 less. */
const LATEST_WEIGHT = 12;

/** For each place of the last vintage, by lag: where its values would settle if they went the way of earlier ones. */
export type Projection = ReadonlyMap<string, Float64Array>;

const asReported = ({ values }: Vintage, { horizon }: Steps): Projection =>
  new Map(Array.from(values, ([place, own]) => [place, own.slice(0, horizon)]));

const times = ({ mean, deviation }: RobustMean, base: number): RobustMean => ({
  mean: mean * base,
  deviation: deviation * base,
});

/**
 * The chain ladder: a value is multiplied by the usual growth of each step from its lag up to the horizon. Every pair of
 * vintages one step apart gives a growth factor for every lag, so a short history is enough.
 */
export function byChainLadder(vintages: readonly Vintage[], steps: Steps): Projection {
  const pairs = vintages
    .slice(1)
    .flatMap((after, at) => (after.lastDay - vintages[at].lastDay === steps.days ? [[vintages[at], after]] : []))
    .reverse();
  const projection = asReported(vintages[vintages.length - 1], steps);
  for (const [place, projected] of projection) {
    const own = pairs.map((pair) => pair.map(({ values }) => values.get(place) ?? []));
    let factor = 1;
    for (let lag = steps.horizon - 1; lag >= 0; lag--) {
      const growths: Sample[] = [];
      for (let at = 0; at < own.length && growths.length < LATEST_WEIGHT; at++) {
        const [before, after] = [own[at][0][lag], own[at][1][lag + 1]];
        if (before > 0 && after >= 0) growths.push({ value: after / before, weight: LATEST_WEIGHT - growths.length });
      }
      if (growths.length > 0) factor *= robustMean(growths).mean;
      projected[lag] *= factor;
    }
  }
  return projection;
}

/**
 * Adds the late reports that followed earlier values of the same lag and weekday, since weekends report differently. They are
 * measured both as a share of the value itself, and as a share of its week's sum, by which a value of 0 can rise too.
 */
export function byWeekday(vintages: readonly Vintage[], steps: Steps): Projection {
  const latest = vintages[vintages.length - 1];
  const earlier = vintages.slice(0, -1).reverse();
  const onSameWeekday = earlier.filter(({ lastDay }) => (latest.lastDay - lastDay) % 7 === 0);
  const comparable = onSameWeekday.length > 0 ? onSameWeekday : earlier;
  const places = [...latest.values];
  const projection = asReported(latest, steps);

  // Oldest lag first: for an earlier value that has not settled yet, its own projection is used.
  for (let lag = steps.horizon - 1; lag >= 0; lag--) {
    const days = comparable.map(({ lastDay }) => lastDay - lag * steps.days);
    const outcomes = days.map((day) => settledVintage(vintages, day, steps) ?? { ...latest, values: projection });
    const shares = places.map(([place]) => {
      const [ofValue, ofWeek]: Sample[][] = [[], []];
      let weight = LATEST_WEIGHT;
      for (let index = 0; index < comparable.length && weight > 0; index++) {
        const values = comparable[index].values.get(place);
        const toCome = values ? valueOn(outcomes[index], place, days[index], steps) - values[lag] : Number.NaN;
        if (!values || Number.isNaN(toCome)) continue;
        const week = weekUpTo(values, lag, steps);
        if (values[lag] > 0) ofValue.push({ value: toCome / values[lag], weight });
        if (week > 0) ofWeek.push({ value: toCome / week, weight });
        weight--;
      }
      return { ofValue: robustMean(ofValue), ofWeek: robustMean(ofWeek) };
    });
    const ofValue = shrunk(shares.map((share) => share.ofValue));
    const ofWeek = shrunk(shares.map((share) => share.ofWeek));
    places.forEach(([place, values], index) => {
      const byValue = times(ofValue[index], values[lag] > 0 ? values[lag] : Number.NaN);
      const byWeek = times(ofWeek[index], Math.max(0, weekUpTo(values, lag, steps)));
      (projection.get(place) as Float64Array)[lag] += inverseVarianceMean(byValue, byWeek) || 0;
    });
  }
  return projection;
}
