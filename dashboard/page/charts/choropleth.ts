import * as Plot from '@observablehq/plot';
import {
  type GeoGeometryObjects,
  type GeoIdentityTransform,
  type GeoProjection,
  geoAzimuthalEqualArea,
  geoBounds,
  geoCentroid,
  geoEqualEarth,
  geoIdentity,
  geoPath,
} from 'd3-geo';
import { HATCHED, svg } from '../dom.js';
import type { Outline, Outlines } from '../outlines.js';
import { plot } from './plot.js';

const INSET = 6;
const MAX_HEIGHT = 460;
/** Places that span more degrees of longitude than this get a map of the world. */
const WIDEST_REGION = 140;
/** With more places than this, dots and arrows would bury the shades. */
const MAX_MARKED_PLACES = 500;
/** In square pixels: under the first a place cannot be seen, and under the second an arrow would cover it. */
const [TINY, SMALL] = [5, 160];

/** The paint of outlines that are no place of the source. */
export const BLANK = 'var(--page)';

export interface Region {
  readonly outline: Outline;
  readonly colour: string;
  readonly arrow?: 'up' | 'down';
  /** The text of its tooltip: its name and figures. No two may be alike. */
  readonly description: string;
  open(): void;
}

export interface ChoroplethOptions {
  readonly width: number;
  readonly outlines: Outlines;
  /** The outlines that the frame must fit, whether or not they have a figure now. */
  readonly frame: readonly Outline[];
}

const together = (geometries: readonly GeoGeometryObjects[]): GeoGeometryObjects => ({
  type: 'GeometryCollection',
  geometries: [...geometries] as never,
});

/** Areas stay in proportion in either projection of the globe. */
function projectionFor(frame: GeoGeometryObjects, isPlanar: boolean): GeoProjection | GeoIdentityTransform {
  if (isPlanar) return geoIdentity().reflectY(true);
  const [[west], [east]] = geoBounds(frame);
  if (east - west + (east < west ? 360 : 0) > WIDEST_REGION) return geoEqualEarth().rotate([-11, 0]);
  const [longitude, latitude] = geoCentroid(frame);
  return geoAzimuthalEqualArea().rotate([-longitude, -latitude]);
}

/** Fits a frame to the width, and gives the map's height. With d3's `fitSize` that would project every outline three times. */
function fit(projection: GeoProjection | GeoIdentityTransform, frame: GeoGeometryObjects, width: number): number {
  const [[left, top], [right, bottom]] = geoPath(projection.translate([0, 0])).bounds(frame);
  const zoom = Math.min((width - 2 * INSET) / (right - left), MAX_HEIGHT / (bottom - top));
  const height = Math.round(zoom * (bottom - top) + 2 * INSET);
  projection.scale(zoom * projection.scale());
  projection.translate([(width - zoom * (left + right)) / 2, (height - zoom * (top + bottom)) / 2]).clipExtent([
    [0, 0],
    [width, height],
  ]);
  return height;
}

function hatching(): SVGElement {
  const tile = { width: 4, height: 4 };
  return svg(
    'pattern',
    { id: HATCHED.slice('url(#'.length, -1), ...tile, patternUnits: 'userSpaceOnUse', patternTransform: 'rotate(45)' },
    svg('rect', { ...tile, fill: 'var(--card)' }),
    svg('rect', { ...tile, width: 1.2, fill: 'var(--series-9)' }),
  );
}

/** Shaded places among their blank neighbours. */
export function choropleth(regions: readonly Region[], { width, outlines, frame }: ChoroplethOptions): Element {
  const framed = together(frame.map(({ main }) => main));
  const projection = projectionFor(framed, outlines.isPlanar);
  const height = fit(projection, framed, width);

  const shaded = new Set(regions.map(({ outline }) => outline));
  const blank = together(outlines.places.filter((outline) => !shaded.has(outline)).map(({ whole }) => whole));
  const marked = regions.length > MAX_MARKED_PLACES ? [] : regions;
  const isUnder = (pixels: number, { outline }: Region): boolean => outline.area * projection.scale() ** 2 < pixels;
  const byDescription = new Map(regions.map(({ description }, at) => [description, at]));
  const regionAt = ({ target }: Event): number | undefined =>
    byDescription.get((target as Element).getAttribute('aria-label') ?? '');

  // Plot's own pointer takes the nearest centre, which at the edge of a large place is its neighbour's.
  const whenPointedAt: Plot.RenderFunction = (_all, scales, values, dimensions, context, next) => {
    const draw = (at?: number): SVGElement =>
      next?.(at === undefined ? [] : [at], scales, values, dimensions, context) as SVGElement;
    let drawn = draw();
    for (const type of ['pointerover', 'pointerleave'])
      context.ownerSVGElement.addEventListener(type, (event) => {
        const stale = drawn;
        drawn = draw(regionAt(event));
        stale.replaceWith(drawn);
      });
    return drawn;
  };
  const geometry = ({ outline }: Region): GeoGeometryObjects => outline.whole;
  const centre = { x: ({ outline }: Region) => outline.centre[0], y: ({ outline }: Region) => outline.centre[1] };
  const own = { fill: 'colour', ariaLabel: 'description', className: 'regions' };
  const line = { stroke: 'var(--border)', strokeWidth: outlines.places.length > MAX_MARKED_PLACES ? 0.15 : 0.5 };
  const inert = { pointerEvents: 'none' };
  const chart = plot({
    ...{ width, height, margin: 0, projection, color: { type: 'identity' } },
    marks: [
      hatching,
      Plot.geo(blank, { ...line, fill: BLANK, strokeOpacity: 0.55 }),
      Plot.geo(regions, { ...line, ...own, geometry }),
      Plot.geo(together(outlines.borders), { ...line, ...inert, strokeWidth: 0.6 }),
      Plot.dot(
        marked.filter((region) => !region.arrow && isUnder(TINY, region)),
        { ...line, ...own, ...centre, r: 2.2 },
      ),
      Plot.dot(
        marked.filter(({ arrow }) => arrow),
        {
          ...{ ...own, ...centre, symbol: 'triangle', r: 3, stroke: '#1b2430', strokeWidth: 0.7 },
          fill: (region: Region) => (isUnder(SMALL, region) ? region.colour : '#fff'),
          rotate: ({ arrow }: Region) => (arrow === 'down' ? 180 : 0),
        },
      ),
      Plot.geo(regions, { ...inert, geometry, stroke: 'currentColor', strokeWidth: 1.6, render: whenPointedAt }),
      Plot.tip(regions, {
        ...inert,
        ...centre,
        title: 'description',
        lineWidth: 24,
        lineHeight: 1.3,
        render: whenPointedAt,
      }),
    ],
  });
  // A projected polygon's rings may run in either direction, so a hole can be recognised only by lying inside another ring.
  for (const mark of chart.children) mark.setAttribute('fill-rule', 'evenodd');
  chart.addEventListener('click', (event) => regions[regionAt(event) ?? -1]?.open());
  return Object.assign(chart, { role: 'img', ariaLabel: 'A map of the places. The table has the same figures.' });
}
