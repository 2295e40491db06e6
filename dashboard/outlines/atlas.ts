import type { Feature, Geometry, MultiPolygon, Polygon } from 'geojson';
import { feature, quantize } from 'topojson-client';
import { topology } from 'topojson-server';
import { presimplify, simplify } from 'topojson-simplify';
import type { GeometryCollection, Objects, Topology } from 'topojson-specification';

/** More detail than this cannot be seen, and takes long to load and draw. */
const MAX_POINTS = 40_000;
const GRID_STEPS = 30_000;

export type Area = Polygon | MultiPolygon;

/** A set of outlines, such as the world's countries, and what they are called. */
export interface Atlas {
  /** Its outlines are in the file `outlines/NAME.json`. */
  readonly name: string;
  readonly credit: string | null;
  /** Its coordinates are already projected, with y upwards. Otherwise they are longitudes and latitudes. */
  readonly isPlanar: boolean;
  /** Each is one way to name the outlines, and lists every outline's names in their order. */
  readonly namings: readonly Naming[];
}

export type Naming = ReadonlyArray<readonly string[]>;

export const isArea = (geometry: Geometry | null | undefined): geometry is Area =>
  geometry?.type === 'Polygon' || geometry?.type === 'MultiPolygon';

export function featuresOf(source: Topology, object: string): Feature[] {
  const found: Feature | { features: Feature[] } = feature(source, source.objects[object] as GeometryCollection);
  return 'features' in found ? found.features : [found];
}

/** The TopoJSON that the page draws, with nothing in it but shapes. `borders` are drawn over the places. */
export function outlinesFile(places: readonly Area[], borders: readonly Area[] = []): string {
  const collection = (areas: readonly Area[]): Geometry => ({ type: 'GeometryCollection', geometries: [...areas] });
  const whole = topology({ places: collection(places), borders: collection(borders) });
  const weighed = presimplify(whole as Topology<Objects>);
  // The ends of an arc have an infinite weight, and always stay.
  const weights = Float64Array.from(weighed.arcs.flat(), (point) => point[2]).filter(Number.isFinite);
  const leastWeight = weights.sort().at(-MAX_POINTS) ?? 0;
  return JSON.stringify(quantize(simplify(weighed, leastWeight), GRID_STEPS));
}
