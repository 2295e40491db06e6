import { quantileSorted } from 'simple-statistics';
import { dateOf } from '../../core/calendar.js';
import { placesOf } from '../../sink/reading/overview.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { SeriesFacts } from '../api-types.js';
import { LISTED } from './recent-weeks.js';
import { seriesNamed, spanShown } from './series-facts.js';

/** The share of past rates that lies below each shade. The steps narrow upwards, so that a wave's crest still shows. */
const SHADE_QUANTILES = [0.2, 0.4, 0.6, 0.78, 0.9, 0.97];
const SAMPLED_RATES = 10_000;
const MIN_SAMPLED_WEEKS = 6;

export interface MapFacts {
  /** Those of the edition shown, without totals. They choose the atlas. */
  readonly places: readonly string[];
  /** Those of any edition. */
  readonly allPlaces: readonly string[];
  readonly rate_breaks: readonly number[] | null;
}

export function mapFactsOf(snapshot: Snapshot, source: string): MapFacts {
  const facts = seriesNamed(snapshot, source);
  const known = snapshot.all<{ place: string; is_total: number; population: number | null }>(
    'SELECT place, is_total, population FROM place WHERE source = ?',
    [source],
  );
  const totals = new Set(known.filter(({ is_total }) => is_total).map(({ place }) => place));
  const places = known.map(({ place }) => place).filter((place) => !totals.has(place));
  const allPlaces = placesOf(snapshot, source).filter((place) => !totals.has(place));
  const hasRates = facts.is_level ? isRate(facts) : known.some(({ population, is_total }) => population && !is_total);
  return { places, allPlaces, rate_breaks: hasRates ? rateBreaks(snapshot, source, facts, known.length) : null };
}

/** A level can be a count too, such as of beds in use, and a map of that would only show where people live. */
const isRate = ({ unit }: SeriesFacts): boolean =>
  /[%‰/]|\b(per|percent(age)?|rate|ratio|share|incidence|index)\b/i.test(unit ?? '');

/** Round figures that divide the rates of the whole history, so that a shade means the same in every edition. */
function rateBreaks(snapshot: Snapshot, source: string, facts: SeriesFacts, placeCount: number): number[] | null {
  const span = spanShown(snapshot, source);
  if (!span) return null;
  const weeks = 1 + Math.floor((span.lastDay - span.firstDay) / 7);
  const stride = Math.ceil(weeks / Math.max(MIN_SAMPLED_WEEKS, SAMPLED_RATES / placeCount));
  const dates = Array.from({ length: Math.ceil(weeks / stride) }, (_, at) => dateOf(span.lastDay - 7 * stride * at));
  const rates = snapshot
    .all<{ rate: number }>(
      `SELECT ${facts.is_level ? 'week_value' : 'per_100k'} AS rate FROM incidence
       WHERE source = ? AND date ${LISTED} AND rate IS NOT NULL ORDER BY rate`,
      [source, JSON.stringify(dates)],
    )
    .map(({ rate }) => rate);
  if (rates.length === 0) return null;
  const nonZero = rates.filter((rate) => rate !== 0);
  if (nonZero.length === 0) return [1];
  const exact = [...new Set(SHADE_QUANTILES.map((share) => quantileSorted(nonZero, share)))];
  const rounded = exact.map((rate, at) => {
    const room = Math.min(...[exact[at - 1], exact[at + 1]].map((next) => Math.abs((next ?? 0) - rate))) / 4;
    const candidates = [1, 2, 3].map((digits) => Number(rate.toPrecision(digits)));
    return candidates.find((round) => Math.abs(round - rate) <= room) ?? candidates[2];
  });
  return [...new Set(rounded)];
}
