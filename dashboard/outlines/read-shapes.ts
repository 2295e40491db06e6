import { readFileSync } from 'node:fs';
import type { Feature, Position } from 'geojson';
import { causeOf, Failure } from '../../core/failure.js';
import { type Area, type Atlas, featuresOf, isArea, outlinesFile } from './atlas.js';
import { keyOf } from './match-places.js';

/** Projected coordinates are in metres, and so larger than this, unless they are a screen's. */
const MAX_PIXELS = 5000;

export interface OwnAtlas extends Omit<Atlas, 'name'> {
  readonly outlines: string;
}

/** A user's GeoJSON as an atlas, or an atlas for each object of their TopoJSON. */
export function readShapes(path: string): OwnAtlas[] {
  try {
    const file = JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
    const layers: Feature[][] =
      file?.type === 'Topology'
        ? Object.keys(file.objects).map((object) => featuresOf(file, object))
        : [file?.features ?? [file]];
    const credit = typeof file?.attribution === 'string' ? file.attribution : null;
    const atlases = layers
      .map((features) => features.filter((one): one is Feature<Area> => isArea(one?.geometry)))
      .filter((features) => features.length > 0)
      .map((features) => atlasOf(features, credit));
    if (atlases.length === 0) throw new Failure('it is not GeoJSON or TopoJSON with polygons in it');
    if (atlases.every(({ namings }) => namings.length === 0))
      throw new Failure('its features have no id or property to name them by');
    return atlases;
  } catch (error) {
    const cause = error instanceof TypeError ? 'it is not valid GeoJSON or TopoJSON' : causeOf(error);
    throw new Failure(`cannot read the shapes in ${path}: ${cause}`);
  }
}

function atlasOf(features: ReadonlyArray<Feature<Area>>, credit: string | null): OwnAtlas {
  const areas = features.map(({ geometry }) => geometry);
  const points = areas.flatMap((area): Position[] =>
    area.type === 'Polygon' ? area.coordinates.flat() : area.coordinates.flat(2),
  );
  if (!points.every(([x, y]) => Number.isFinite(x) && Number.isFinite(y)))
    throw new Failure('some of its coordinates are not numbers');
  const isWithin = (maxX: number, maxY: number): boolean =>
    points.every(([x, y]) => Math.abs(x) <= maxX && Math.abs(y) <= maxY);
  const isPlanar = !isWithin(361, 91);
  // A screen's y runs downwards.
  if (isPlanar && isWithin(MAX_PIXELS, MAX_PIXELS)) for (const point of points) point[1] *= -1;

  const properties = [...new Set(features.flatMap((one) => Object.keys(one.properties ?? {})))];
  const namings = [
    features.map(({ id }) => id),
    ...properties.map((key) => features.map((one) => one.properties?.[key])),
  ]
    .map((names) => names.map((name) => (['string', 'number'].includes(typeof name) ? [keyOf(String(name))] : [])))
    .filter((naming) => naming.some((keys) => keys.length > 0));
  return { credit, isPlanar, namings, outlines: outlinesFile(areas) };
}
