import type { Steps } from '../../core/series.js';
import { blend, pooled, type Sample, type Typical, typicalOf } from './typical.js';
import { settledVintage, type Vintage, valueOn } from './vintages.js';

/** How many earlier vintages a projection learns from: six of each weekday, in a daily series. */
export const PRECEDENTS = 42;
/** Of those, a place's latest counts this much, and each one before it one less. */
const LATEST_WEIGHT = 12;

/** For each place, by lag: where its values would settle if they went the way of earlier ones. */
export type Projection = ReadonlyMap<string, Float64Array>;

/** The sum of the week that ends at a lag. */
function weekUpTo(values: Float64Array, lag: number, { perWeek }: Steps): number {
  let sum = 0;
  for (let back = 0; back < perWeek; back++) sum += values[lag + back] || 0;
  return sum;
}

const times = ({ value, spread }: Typical, base: number): Typical => ({ value: value * base, spread: spread * base });

/**
 * Projects the last vintage. What is still to come for a value is guessed twice, from what came after the values of
 * the same lag and weekday before it: as a share of the value itself, and as a share of its week, which can raise a 0.
 */
export function project(vintages: readonly Vintage[], steps: Steps): Projection {
  const latest = vintages[vintages.length - 1];
  const earlier = vintages.slice(0, -1).reverse();
  const onSameWeekday = earlier.filter(({ lastDay }) => (latest.lastDay - lastDay) % 7 === 0);
  const precedents = onSameWeekday.length > 0 ? onSameWeekday : earlier;
  const places = [...latest.values];
  const projection = new Map(places.map(([place, values]) => [place, values.slice(0, steps.horizon)]));

  // Oldest lag first: a precedent that has not settled yet stands in with its own projection.
  for (let lag = steps.horizon - 1; lag >= 0; lag--) {
    const days = precedents.map(({ lastDay }) => lastDay - lag * steps.days);
    const outcomes = days.map((day) => settledVintage(vintages, day, steps) ?? { ...latest, values: projection });
    const shares = places.map(([place]) => {
      const [ofValue, ofWeek]: Sample[][] = [[], []];
      let weight = LATEST_WEIGHT;
      for (let index = 0; index < precedents.length && weight > 0; index++) {
        const values = precedents[index].values.get(place);
        const toCome = values ? valueOn(outcomes[index], place, days[index], steps) - values[lag] : Number.NaN;
        if (!values || Number.isNaN(toCome)) continue;
        const week = weekUpTo(values, lag, steps);
        if (values[lag] > 0) ofValue.push({ value: toCome / values[lag], weight });
        if (week > 0) ofWeek.push({ value: toCome / week, weight });
        weight--;
      }
      return { ofValue: typicalOf(ofValue), ofWeek: typicalOf(ofWeek) };
    });
    const ofValue = pooled(shares.map((share) => share.ofValue));
    const ofWeek = pooled(shares.map((share) => share.ofWeek));
    places.forEach(([place, values], index) => {
      const byValue = times(ofValue[index], values[lag] > 0 ? values[lag] : Number.NaN);
      const byWeek = times(ofWeek[index], Math.max(0, weekUpTo(values, lag, steps)));
      (projection.get(place) as Float64Array)[lag] += blend(byValue, byWeek) || 0;
    });
  }
  return projection;
}
