import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { Atlases } from '../../dashboard/outlines/atlases.js';
import { write } from '../support/files.js';
import { squares } from './shapes.js';

const ASSETS = fileURLToPath(new URL('../../dist/page', import.meta.url));
const builtIn = new Atlases(ASSETS, []);

const mapOf = (text, atlases = builtIn) => {
  const places = text.split('; ');
  const { atlas, outlines } = atlases.mapOf({ places, allPlaces: places, rate_breaks: null });
  return {
    atlas: atlas?.name,
    outlines: new Map(outlines),
    strays: places.filter((one) => !new Map(outlines).has(one)),
  };
};
const withShapes = (file) => new Atlases(ASSETS, [write('shapes.json', JSON.stringify(file))]);
const numbers = (last) => Array.from({ length: last }, (_, at) => at + 1).join('; ');

it.each([
  ['Georgia; Florida; Alabama; Atlantis', 'us-states', ['Atlantis']],
  ['Georgia; Armenia; Azerbaijan; Florida', 'world', ['Florida']],
  ['GA; TX; NY; PR', 'us-states', []],
  ['01; 06; 48; 72', 'us-states', []],
  ['FR; EL; UK; DE', 'world', []],
  ['Korea, South; Cote_dIvoire; Congo (Kinshasa); Österreich; NZL; Greenland, Denmark', 'world', []],
  ['Baden-Wuerttemberg; Thüringen; Bavaria; DE-HH', 'germany', []],
  ["Valle d'Aosta; Friuli Venezia Giulia; Sicily; Bolzano", 'italy', ['Bolzano']],
  [
    'Dona Ana, New Mexico; Orleans Parish, LA; Saint Johns, Florida, US; 8001; Unknown, Texas',
    'us-counties',
    ['Unknown, Texas'],
  ],
])('finds the atlas of %s', (places, atlas, strays) => {
  expect(mapOf(places)).toMatchObject({ atlas, strays });
});

it.each([
  ['one name of two places', 'Georgia'],
  ['codes of both states and countries', 'CA; CO; DE; GA'],
  ['only half of the places', 'France; Spain; Italy; Ashby; Brill; Dent'],
  ['Brazil’s states, most of which are spelt like countries', 'AL; AM; BA; CE; ES; MA; MG; PA; PE; RJ; SP'],
  ['places that are merely numbered', numbers(47)],
  ['age bands', '10-01; 10-03; 10-05'],
])('draws no map for %s', (_, places) => {
  expect(mapOf(places).atlas).toBeUndefined();
});

it('gives a name and a code the same outline, and a city another than its county', () => {
  const { outlines } = mapOf('Baltimore, Maryland; 24005; Baltimore City, Maryland; 24510');
  const [county, byCode, city, cityByCode] = outlines.values();
  expect([county === byCode, city === cityByCode, county === city]).toEqual([true, true, false]);
});

it('prefers a user’s shapes, by whichever property names most places, and keeps the built-in ones for other sources', () => {
  const atlases = withShapes(squares(['Texas', 'Ohio', 'Utah']));
  expect(mapOf('Utah; Texas; Ohio', atlases).atlas).toMatch(/^shapes-/);
  expect([...mapOf('C2; C0', atlases).outlines.values()]).toEqual([2, 0]);
  expect(mapOf('France; Spain; Italy', atlases).atlas).toBe('world');
});

it('does not guess between two properties that put the places on different outlines', () => {
  const file = squares(['1', '2']);
  for (const [at, feature] of file.features.entries()) feature.id = 2 - at;
  expect(mapOf('1; 2', withShapes(file)).atlas).toBeUndefined();
});

it.each([
  ['{', /shapes\.json: .*JSON/],
  ['{"type":"Point","coordinates":[0,0]}', /shapes\.json: it is not GeoJSON or TopoJSON with polygons/],
  ['{"type":"Topology"}', /shapes\.json: it is not valid GeoJSON or TopoJSON/],
  [JSON.stringify({ ...squares(['A']).features[0], properties: {} }), /no id or property/],
  [JSON.stringify(squares(['A'])).replace('[10,', '["x",'), /coordinates are not numbers/],
])('refuses the shapes %s', (text, message) => {
  expect(() => new Atlases(ASSETS, [write('shapes.json', text)])).toThrow(message);
});
