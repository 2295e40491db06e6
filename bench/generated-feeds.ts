import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { geoPath } from 'd3-geo';
import { csvText } from '../cli/demo/curves.js';
import { seededRandom } from '../cli/demo/random.js';
import { dateOf, dayOf } from '../core/calendar.js';
import { replay } from '../library/replay.js';
import type { BuiltInAtlas } from '../scripts/outlines/built-in-atlas.js';
import { germany } from '../scripts/outlines/regions.js';
import { unitedStates } from '../scripts/outlines/united-states.js';
import { world } from '../scripts/outlines/world.js';

// Made-up figures for real places, in files as large as those of the built-in feeds.

/** The share of a value that has been reported when it is new, and a step later. */
const REPORTED = [0.8, 0.95];

interface Place {
  readonly name: string;
  /** From 0 to 1, from west to east. The wave passes that way. */
  readonly position: number;
}

export interface FeedShape {
  readonly source: string;
  readonly title: string;
  readonly unit: string;
  readonly places: readonly Place[];
  readonly stepDays: 1 | 7;
  readonly steps: number;
  readonly editions: number;
  /** How many days after the last date its wave peaks. */
  readonly peakIn: number;
  readonly kind: 'with a total' | 'counts' | 'rates';
}

/** The outlines by their name at `nameAt`, which is a readable one in each atlas. */
function placesIn({ places }: BuiltInAtlas, nameAt: number): Place[] {
  const xs = places.map(({ area }) => geoPath().centroid(area)[0]);
  const [west, east] = [Math.min(...xs), Math.max(...xs)];
  return places.map(({ names }, at) => ({ name: names[nameAt], position: (xs[at] - west) / (east - west) }));
}

export function feedShapes(): FeedShape[] {
  const [states, counties] = unitedStates().map((atlas) => placesIn(atlas, 1));
  const [laender, countries] = [placesIn(germany(), 0), placesIn(world(), 1).filter((_, at) => at % 11 === 0)];
  const ages = ['00-04', '05-14', '15-34', '35-59', '60-79', '80+'].map((name, at) => ({ name, position: at / 6 }));
  const us = {
    unit: 'admissions',
    places: states,
    stepDays: 7,
    steps: 230,
    editions: 26,
    kind: 'with a total',
  } as const;
  const rates = { unit: 'consultations per 100,000 people', stepDays: 7, editions: 26, kind: 'rates' } as const;
  const daily = { unit: 'cases', stepDays: 1, editions: 56 } as const;
  return [
    { ...us, source: 'us-flu', title: 'Influenza admissions in the US', peakIn: 12 },
    { ...us, source: 'us-covid', title: 'COVID-19 admissions in the US', peakIn: -60 },
    { ...us, source: 'us-rsv', title: 'RSV admissions in the US', peakIn: 70 },
    {
      ...us,
      source: 'de-flu',
      title: 'Influenza cases in Germany',
      unit: 'cases',
      places: laender,
      steps: 340,
      peakIn: 40,
    },
    { ...rates, source: 'de-ari', title: 'Respiratory illness in Germany', places: laender, steps: 710, peakIn: -25 },
    { ...rates, source: 'eu-ari', title: 'Respiratory illness by country', places: countries, steps: 250, peakIn: 0 },
    {
      ...rates,
      source: 'eu-ili',
      title: 'Influenza-like illness by country',
      places: countries,
      steps: 250,
      peakIn: 30,
    },
    {
      ...daily,
      source: 'de-covid',
      title: 'COVID-19 cases by age',
      places: ages,
      steps: 2400,
      peakIn: -90,
      kind: 'with a total',
    },
    {
      ...daily,
      source: 'us-measles',
      title: 'Measles cases in the US',
      places: counties.slice(0, 340),
      steps: 560,
      editions: 16,
      peakIn: 50,
      kind: 'counts',
    },
  ];
}

/** Four editions are enough for a nowcast. */
export const countyShape = (count: number): FeedShape => ({
  ...{ source: 'counties', title: 'Cases in the US, by county', unit: 'cases', kind: 'with a total' },
  ...{ places: placesIn(unitedStates()[1], 1).slice(0, count), stepDays: 1, steps: 350, editions: 4, peakIn: 0 },
});

function editionText({ places, stepDays, steps, peakIn, kind }: FeedShape, lastDay: number, stepsAgo: number): string {
  const random = seededRandom(steps + peakIn);
  const people = places.map(() => 10_000 * Math.round(50 + (20_000 / places.length + 30) * random()));
  const heights = places.map(() => 8 + 8 * random());
  const rows: Array<Array<string | number>> = [['date', 'place', 'value', 'population']];
  for (let ago = steps - 1; ago >= stepsAgo; ago--) {
    const date = dateOf(lastDay - ago * stepDays);
    const values = places.map(({ position }, at) => {
      const years = (-ago * stepDays - peakIn - 110 * (position - 0.5)) / 365.25;
      const rate = (0.3 + heights[at] * Math.exp(4 * (Math.cos(2 * Math.PI * years) - 1))) * (0.95 + 0.1 * random());
      const value = kind === 'rates' ? 100 * rate : (rate * people[at] * stepDays) / 700_000;
      return Math.round(value * (REPORTED[ago - stepsAgo] ?? 1));
    });
    for (const [at, { name }] of places.entries()) rows.push([date, name, values[at], people[at]]);
    if (kind === 'with a total')
      rows.push([date, 'Total', ...[values, people].map((all) => all.reduce((sum, one) => sum + one))]);
  }
  return csvText(rows);
}

/** Loads every edition of each shape, unless the database is there already. */
export async function loadShapes(
  db: string,
  shapes: readonly FeedShape[],
  lastDay = dayOf('2026-01-10'),
): Promise<string> {
  if (existsSync(db)) return db;
  const [partial, input] = [`${db}.partial`, `${db}.csv`];
  for (const shape of shapes) {
    const { source, title, unit, kind, stepDays } = shape;
    for (let ago = shape.editions - 1; ago >= 0; ago--) {
      writeFileSync(input, editionText(shape, lastDay, ago));
      const [outcome] = await replay(input, {
        ...{ db: partial, source, title, unit, credit: 'synthetic', date: 'date', place: 'place', value: 'value' },
        ...{ rates: { level: true }, counts: {}, 'with a total': { population: 'population', totalPlace: 'Total' } }[
          kind
        ],
        publishedAt: dateOf(lastDay - ago * stepDays + 3),
      });
      if (outcome.kind !== 'loaded') throw new Error(`an edition of ${source} was ${outcome.kind}`);
    }
  }
  rmSync(input);
  renameSync(partial, db);
  return db;
}
