import { type GeoProjection, geoAlbers, geoConicEqualArea } from 'd3-geo';
import type { Position } from 'geojson';
import type { Area } from '../../dashboard/outlines/atlas.js';
import { type BuiltInAtlas, featuresIn, type NamedFeature, nameTable } from './built-in-atlas.js';

/** Postal codes by FIPS code. The territories that are not listed are not drawn. */
const POSTAL_CODES = nameTable(`
  01=AL; 02=AK; 04=AZ; 05=AR; 06=CA; 08=CO; 09=CT; 10=DE; 11=DC; 12=FL; 13=GA; 15=HI; 16=ID; 17=IL; 18=IN; 19=IA; 20=KS;
  21=KY; 22=LA; 23=ME; 24=MD; 25=MA; 26=MI; 27=MN; 28=MS; 29=MO; 30=MT; 31=NE; 32=NV; 33=NH; 34=NJ; 35=NM; 36=NY; 37=NC;
  38=ND; 39=OH; 40=OK; 41=OR; 42=PA; 44=RI; 45=SC; 46=SD; 47=TN; 48=TX; 49=UT; 50=VT; 51=VA; 53=WA; 54=WV; 55=WI; 56=WY;
  72=PR`);

/** What a state calls its counties, if not that. */
const COUNTY_WORDS = nameTable('02=Borough|Census Area|City and Borough|Municipality; 22=Parish; 72=Municipio');

const inset = (longitude: number, latitude: number, scale: number, at: [number, number]): GeoProjection =>
  geoConicEqualArea()
    .parallels([latitude - 5, latitude + 5])
    .rotate([-longitude, 0])
    .center([0, latitude])
    .scale(scale)
    .translate(at);

/** Alaska, Hawaii and Puerto Rico go below the rest. d3's own composite has no place for Puerto Rico. */
const INSETS: Readonly<Record<string, GeoProjection>> = {
  '02': inset(-152, 62, 370, [190, 440]),
  '15': inset(-157, 20.5, 1070, [320, 470]),
  '72': inset(-66.4, 18.2, 1800, [690, 480]),
};
const MAINLAND = geoAlbers();

const stateOf = ({ id }: NamedFeature): string => String(id).slice(0, 2);

function projected(feature: NamedFeature): Area {
  const projection = INSETS[stateOf(feature)] ?? MAINLAND;
  const project = ([longitude, latitude]: Position): Position => {
    const [x, y] = projection([longitude, latitude]) as Position;
    return [x, -y];
  };
  const { geometry } = feature;
  const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
  return { type: 'MultiPolygon', coordinates: polygons.map((rings) => rings.map((ring) => ring.map(project))) };
}

export function unitedStates(): BuiltInAtlas[] {
  const [states, counties] = ['states', 'counties'].map((object) =>
    featuresIn('us-atlas/counties-10m.json', object).filter((feature) => POSTAL_CODES.has(stateOf(feature))),
  );
  const stateNames = new Map(
    states.map((state) => {
      const [{ name }, [postal]] = [state.properties, POSTAL_CODES.get(stateOf(state)) as string[]];
      return [stateOf(state), [name, postal, `${name}, US`]];
    }),
  );
  const ownNames = (county: NamedFeature): string[] => {
    const [state, { name }] = [stateOf(county), county.properties];
    // Independent cities are numbered from 510. "Baltimore" is the county of that name, and "Baltimore City" the city.
    if (state === '11') return [name, 'Washington'];
    if (Number(county.id) % 1000 < 510)
      return [name, ...(COUNTY_WORDS.get(state) ?? ['County']).map((word) => `${name} ${word}`)];
    const hasNamesake = counties.some(
      (one) => one !== county && stateOf(one) === state && one.properties.name === name,
    );
    return hasNamesake ? [`${name} City`] : [name, `${name} City`];
  };
  const countyNames = (county: NamedFeature): string[] =>
    ownNames(county).flatMap((name) => stateNames.get(stateOf(county))?.map((state) => `${name}, ${state}`) ?? []);
  const place = (feature: NamedFeature, names: readonly string[]): BuiltInAtlas['places'][number] => ({
    area: projected(feature),
    names: [String(feature.id), ...names],
  });
  const facts = { credit: 'US Census Bureau', isPlanar: true };
  return [
    {
      ...{ name: 'us-states', ...facts },
      places: states.map((state) => {
        const names = stateNames.get(stateOf(state)) as string[];
        return place(state, [...names, `US-${names[1]}`]);
      }),
    },
    {
      ...{ name: 'us-counties', ...facts },
      places: counties.map((county) => place(county, countyNames(county))),
      borders: states.map(projected),
    },
  ];
}
