import germanyMap from '@svg-maps/germany';
import italyMap from '@svg-maps/italy';
import type { Position } from 'geojson';
import type { Area } from '../../dashboard/outlines/atlas.js';
import { type BuiltInAtlas, nameTable } from './built-in-atlas.js';

interface SvgMap {
  readonly locations: ReadonlyArray<{ readonly id: string; readonly name: string; readonly path: string }>;
}

/** The packages have only the English names. These are by their ids. */
const GERMAN_NAMES = nameTable(`
  bw=Baden-Wuerttemberg; by=Bayern; he=Hessen; ni=Niedersachsen; mv=Mecklenburg-Western Pomerania; nw=Nordrhein-Westfalen;
  rp=Rheinland-Pfalz; sn=Sachsen; st=Sachsen-Anhalt; th=Thüringen|Thueringen`);
const ITALIAN_NAMES = nameTable(`
  aosta-valley=Valle d'Aosta|Valle d'Aosta/Vallée d'Aoste; apulia=Puglia; lombardy=Lombardia; piedmont=Piemonte;
  sardinia=Sardegna; sicily=Sicilia; trentino-south-tyrol=Trentino-Alto Adige|Trentino-Alto Adige/Südtirol; tuscany=Toscana`);

/** Reads an SVG path in which every ring is `m`, steps from point to point, and `z`. The rings are filled even-odd. */
function areaOf(path: string): Area {
  if (/[^mze\d\s,.-]/.test(path)) throw new Error('an outline has an SVG command other than m and z');
  let start = [0, 0];
  const rings = (path.match(/m[^z]+/g) ?? []).map((ring) => {
    let [x, y] = start;
    const points = [...ring.matchAll(/([\d.e-]+),([\d.e-]+)/g)].map(([, right, down]): Position => {
      [x, y] = [x + Number(right), y - Number(down)];
      return [x, y];
    });
    [start] = points;
    return [...points, start];
  });
  return { type: 'MultiPolygon', coordinates: rings.map((ring) => [ring]) };
}

function atlasOf(name: string, map: unknown, otherNames: (id: string) => string[]): BuiltInAtlas {
  const places = (map as SvgMap).locations.map(({ id, name, path }) => ({
    area: areaOf(path),
    names: [name, ...otherNames(id)],
  }));
  return { name, credit: 'MapSVG (CC BY 4.0)', isPlanar: true, places };
}

export const germany = (): BuiltInAtlas =>
  atlasOf('germany', germanyMap, (id) => [id, `DE-${id}`, ...(GERMAN_NAMES.get(id) ?? [])]);

export const italy = (): BuiltInAtlas => atlasOf('italy', italyMap, (id) => ITALIAN_NAMES.get(id) ?? []);
