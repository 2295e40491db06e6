import type { MapOfSource, PlaceNow, Trend } from '../../api-types.js';
import type { Region } from '../charts/choropleth.js';
import { capitalised, formatNumber } from '../format.js';
import type { Measure } from '../measure.js';
import { LEVELS, levelOf, trendWord } from '../outlook.js';
import type { Legend } from '../picture.js';

/** A way to shade a map. Its colours differ in lightness, so that it needs no colour vision. */
export interface Shading {
  readonly label: string;
  readonly title: string;
  readonly note: string;
  readonly legend: Legend;
  /** By position in the legend. */
  readonly arrows?: ReadonlyArray<Region['arrow']>;
  /** The position in the legend, if the place has such a figure. */
  classOf(place: PlaceNow): number | undefined;
  /** What the legend calls the places that have none. */
  readonly lack: string;
}

const SHADES = 7;
const shade = (at: number, count: number): string => `var(--shade-${Math.floor((at * (SHADES - 1)) / (count - 1))})`;

const TRENDS: readonly Trend[] = ['rising', 'steady', 'falling', 'zero'];

const byTrend: Shading = {
  label: 'Trend',
  title: 'Where it is rising',
  note: 'Allowing for late reports and chance.',
  legend: TRENDS.map((trend) => [trendWord(trend), `var(--map-${trend})`]),
  arrows: ['up', undefined, 'down'],
  classOf: ({ trend }) => (trend && TRENDS.includes(trend) ? TRENDS.indexOf(trend) : undefined),
  lack: 'Unclear or old',
};

const byPercentile: Shading = {
  label: 'Level',
  title: 'How high each place stands',
  note: 'Ranked among the place’s own weeks, over up to five years.',
  legend: LEVELS.map(([, word], at) => [word, shade(at, LEVELS.length)]),
  classOf: ({ percentile }) => (percentile === null ? undefined : levelOf(percentile)),
  lack: 'Old, or too short a past',
};

function byRate(breaks: readonly number[], measure: Measure): Shading {
  const labels = [
    `Under ${formatNumber(breaks[0])}`,
    ...breaks.map(
      (from, at) => `${formatNumber(from)}${at + 1 < breaks.length ? `–${formatNumber(breaks[at + 1])}` : ' or more'}`,
    ),
  ];
  return {
    label: 'Rate',
    title: capitalised(measure.isLevel ? measure.unit : `${measure.unit} per 100,000 people`.trim()),
    note: 'As reported so far.',
    legend: labels.map((label, at) => [label, shade(at, labels.length)]),
    classOf({ week_value, per_100k }) {
      const rate = measure.isLevel ? week_value : per_100k;
      return rate === null ? undefined : breaks.filter((from) => rate >= from).length;
    },
    lack: 'No recent rate',
  };
}

/** By their names in the URL. There is none by count, which would only show where most people live. */
export function shadingsFor({ rate_breaks }: MapOfSource, measure: Measure): Readonly<Record<string, Shading>> {
  return { ...(rate_breaks && { rate: byRate(rate_breaks, measure) }), trend: byTrend, percentile: byPercentile };
}
