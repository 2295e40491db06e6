import { groupBy } from '../../../core/collections.js';
import { counted, listed } from '../../../core/wording.js';
import type { MapOfSource, Overview, PlaceNow, SourceSummary } from '../../api-types.js';
import { getJson, localDataset } from '../api.js';
import { BLANK, choropleth, type Region } from '../charts/choropleth.js';
import { HATCHED } from '../dom.js';
import { figure } from '../figure.js';
import { capitalised, formatNumber } from '../format.js';
import { Measure } from '../measure.js';
import { type Outline, type Outlines, outlinesOf } from '../outlines.js';
import { levelPhrase, trendPhrase } from '../outlook.js';
import { go } from '../selection.js';
import { chooseSwitch } from './choices.js';
import type { NowRow } from './now-columns.js';
import { seriesUrl } from './now-table.js';
import { type Shading, shadingsFor } from './shadings.js';

const NAMED_STRAYS = 6;
const COLUMNS = ['place', 'date', 'week_value', 'per_100k', 'trend', 'trend_pct', 'percentile'] as const;

export interface SourceMap extends MapOfSource {
  readonly shapes: Outlines;
}

/** It is of the latest edition, whichever is on show, so that its frame and shades hold still while the timeline plays. */
export async function mapOf(source: string): Promise<SourceMap | undefined> {
  const map = await getJson<MapOfSource>('map', { source, as_of: undefined });
  return map.atlas ? { ...map, shapes: await outlinesOf(map.atlas) } : undefined;
}

/** Where two places match one outline, as after a renaming, it goes to the one that still reports. If both do, to neither. */
export function placeOnMap({ outlines, shapes }: SourceMap, rows: readonly NowRow[]): Map<NowRow, Outline> {
  const positions = new Map(outlines);
  const placed = new Map<NowRow, Outline>();
  for (const [position, claims] of groupBy(rows, ({ place }) => positions.get(place))) {
    const current = claims.length > 1 ? claims.filter(({ isOld }) => !isOld) : claims;
    if (position !== undefined && current.length === 1) placed.set(current[0], shapes.places[position]);
  }
  return placed;
}

function describe(row: PlaceNow, measure: Measure): string {
  const { place, date, week_value, per_100k, estimate } = row;
  const inWords = (phrase: readonly HTMLElement[]): string =>
    phrase.flatMap(({ textContent }) => textContent || []).join(': ');
  const lines = [
    place,
    date === null ? 'No full week yet' : `${measure.amount(week_value)} in the ${measure.week(date)}`,
    per_100k !== null && `${formatNumber(per_100k)} per 100,000 people`,
    estimate !== null && `${measure.expected(estimate, week_value)} expected with late reports`,
    inWords(trendPhrase(row, ' a week')),
    inWords(levelPhrase(row, ' of its weeks')),
  ];
  return lines.filter(Boolean).join('\n');
}

interface Subject {
  readonly summary: SourceSummary;
  readonly lastDate: string;
  readonly map: SourceMap;
  /** Without totals. */
  readonly rows: readonly NowRow[];
  readonly placed: ReadonlyMap<NowRow, Outline>;
}

/** Sorting and searching the table leave the map as it is, and one of counties takes a while to draw. */
let kept: { readonly inputs: readonly unknown[]; readonly figure: HTMLElement } | undefined;

/** The map, and the control that picks its shading. */
export function mapBlocks(overview: Overview, subject: Subject): { control: HTMLElement; figure: HTMLElement } {
  const shadings = shadingsFor(subject.map, new Measure(subject.summary));
  const labels = Object.fromEntries(Object.entries(shadings).map(([name, { label }]) => [name, label]));
  const { value, control } = chooseSwitch('map', 'Map by', labels);
  // A summary is a new object for each source and edition, and whenever the database has changed.
  const inputs = [subject.summary, value, document.body.clientWidth];
  if (!kept?.inputs.every((input, at) => input === inputs[at]))
    kept = { inputs, figure: mapFigure(overview, subject, shadings[value]) };
  return { control, figure: kept.figure };
}

function mapFigure(
  overview: Overview,
  { summary, lastDate, map, rows, placed }: Subject,
  shading: Shading,
): HTMLElement {
  const { source } = summary;
  const measure = new Measure(summary);
  const regions = [...placed].map(([row, outline]): Region => {
    const at = row.isOld ? undefined : shading.classOf(row);
    return {
      outline,
      colour: at === undefined ? HATCHED : shading.legend[at][1],
      arrow: at === undefined ? undefined : shading.arrows?.[at],
      description: describe(row, measure),
      open: () => go(seriesUrl(source, row.place)),
    };
  });
  const strays = rows
    .filter((row) => !placed.has(row))
    .toSorted((one, other) => (other.week_value ?? 0) - (one.week_value ?? 0));
  const names = strays.map(({ place }) => `“${place}”`);
  const frame = map.outlines.map(([, position]) => map.shapes.places[position]);
  const hasBlanks = new Set(frame).size < map.shapes.places.length;
  return figure(overview, {
    id: 'map',
    title: shading.title,
    note: `${capitalised(measure.week(lastDate))}. ${shading.note}`,
    sources: [source],
    data: localDataset([...placed.keys()], COLUMNS),
    span: 'aside',
    legend: [...shading.legend, [shading.lack, HATCHED], ...(hasBlanks ? [['Not in the data', BLANK] as const] : [])],
    footnote:
      strays.length > 0
        ? `${counted(strays.length, 'place')} not on the map: ${listed(names, NAMED_STRAYS)}.`
        : undefined,
    credit: map.atlas?.credit ? `Outlines: ${map.atlas.credit}` : undefined,
    draw: (_, width) => choropleth(regions, { width, outlines: map.shapes, frame }),
  });
}
