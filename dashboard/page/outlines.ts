import { geoArea, geoCentroid, geoDistance, geoPath } from 'd3-geo';
import type { FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson';
import { sum } from 'simple-statistics';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import type { MapOfSource } from '../api-types.js';
import { ask } from './api.js';
import { FOLDER } from './published.js';

/** In radians: about 830 km, which keeps Sicily with Italy but leaves Svalbard out of Norway. */
const NEARBY = 0.13;

export interface Outline {
  readonly whole: MultiPolygon;
  /** Without small parts that lie far off. A map of Europe need not reach to French Guiana. */
  readonly main: MultiPolygon;
  /** That of its largest part, so that a mark lands on the mainland. */
  readonly centre: Position;
  /** On a globe of radius 1, or in a planar file's own units. */
  readonly area: number;
}

export interface Outlines {
  readonly isPlanar: boolean;
  readonly places: readonly Outline[];
  readonly borders: readonly MultiPolygon[];
}

type Rings = Position[][];

const polygon = (coordinates: Rings): Polygon => ({ type: 'Polygon', coordinates });
const multiPolygon = (coordinates: Rings[]): MultiPolygon => ({ type: 'MultiPolygon', coordinates });

/** d3 takes the inside of a ring from its direction, which is the opposite of GeoJSON's standard, and files differ. */
const wound = (rings: Rings): Rings =>
  rings.map((ring, at) => (geoArea(polygon([ring])) > 2 * Math.PI === (at === 0) ? ring.toReversed() : ring));

const plane = geoPath();

function outlineOf(parts: Rings[], isPlanar: boolean): Outline {
  const whole = multiPolygon(isPlanar ? parts : parts.map(wound));
  const areas = whole.coordinates.map((rings) => (isPlanar ? plane.area : geoArea)(polygon(rings)));
  const largest = areas.reduce((most, area) => Math.max(most, area), 0);
  const centre = (isPlanar ? plane.centroid : geoCentroid)(polygon(whole.coordinates[areas.indexOf(largest)] ?? []));
  const isMain = (rings: Rings, at: number): boolean =>
    isPlanar || areas[at] >= largest / 4 || geoDistance(centre, rings[0][0] as [number, number]) < NEARBY;
  return { whole, main: multiPolygon(whole.coordinates.filter(isMain)), centre, area: sum(areas) };
}

function decode(topology: Topology, isPlanar: boolean): Outlines {
  const partsOf = (object: string): Rings[][] =>
    (
      feature(topology, topology.objects[object] as GeometryCollection) as FeatureCollection<Polygon | MultiPolygon>
    ).features.map(({ geometry }) => (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates));
  const places = partsOf('places').map((parts) => outlineOf(parts, isPlanar));
  return { isPlanar, places, borders: partsOf('borders').map(multiPolygon) };
}

const loaded = new Map<string, Promise<Outlines>>();

/** Fetches an atlas when a map first needs it. */
export function outlinesOf({ name, is_planar }: NonNullable<MapOfSource['atlas']>): Promise<Outlines> {
  const outlines =
    loaded.get(name) ?? ask<Topology>(`${FOLDER}outlines/${name}.json`).then(({ body }) => decode(body, is_planar));
  loaded.set(name, outlines);
  outlines.catch(() => loaded.delete(name));
  return outlines;
}
