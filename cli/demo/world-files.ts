import { dateOf, type Span } from '../../core/calendar.js';
import { csvText, daysOf, epidemicCurve, runningTotals } from './curves.js';
import { seededRandom } from './random.js';

/** Each has a point well inside a country, for the layout that tells continents by coordinates. */
const CONTINENTS = [
  { continent: 'Africa', latitude: 9, longitude: 8 },
  { continent: 'America', latitude: -10, longitude: -52 },
  { continent: 'Asia', latitude: 22, longitude: 79 },
  { continent: 'Europe', latitude: 51, longitude: 10 },
  { continent: 'Oceania', latitude: -25, longitude: 134 },
];
const STEMS = 'Al Bel Cor Dun Esk Fal Gor Hel Ist Jur Kel Lum Mar Nor Ost Pel Quir Ros Sal Tor'.split(' ');
const ENDINGS = 'avia donia mark esia istan ora land eth umbria ica onne'.split(' ');

type Country = (typeof CONTINENTS)[number] & { name: string; cases: number[] };

/** Invented countries, so that no made-up figure can be quoted for a real one. */
function* countries(count: number, span: Span, seed: number): Generator<Country> {
  const random = seededRandom(seed);
  for (let index = 0; index < count; index++) {
    const name = STEMS[index % STEMS.length] + ENDINGS[index % ENDINGS.length];
    const round = Math.floor(index / (STEMS.length * ENDINGS.length));
    const cases = epidemicCurve(span, 10 ** (2 + 2.3 * random()), random);
    yield { name: round === 0 ? name : `${name} ${round + 1}`, cases, ...CONTINENTS[index % CONTINENTS.length] };
  }
}

/** A file in ECDC's daily layout: by country, newest day first. */
export function ecdcFile(places: number, span: Span, seed: number): string {
  const header =
    'dateRep day month year cases deaths countriesAndTerritories geoId countryterritoryCode popData2019 continentExp';
  const rows = [...countries(places, span, seed)].flatMap(({ name, cases, continent }) => {
    const code = name.toUpperCase();
    const country = [
      name.replaceAll(' ', '_'),
      code.slice(0, 2),
      code.slice(0, 3),
      2000 * Math.max(...cases),
      continent,
    ];
    const own = daysOf(span).map((day, index) => {
      const [year, month, date] = dateOf(day).split('-');
      return [
        `${date}/${month}/${year}`,
        Number(date),
        Number(month),
        year,
        cases[index],
        Math.round(cases[index] / 50),
        ...country,
      ];
    });
    return own.reverse();
  });
  return csvText([header.split(' '), ...rows]);
}

/** A file in JHU's layout: running totals, with a column for each day. */
export function jhuFile(places: number, span: Span, seed: number): string {
  const dates = daysOf(span).map((day) => {
    const [year, month, date] = dateOf(day).split('-');
    return `${Number(month)}/${Number(date)}/${year.slice(2)}`;
  });
  const rows = [...countries(places, span, seed)].map(({ name, cases, latitude, longitude }) => [
    '',
    name,
    latitude,
    longitude,
    ...runningTotals(cases),
  ]);
  return csvText([['Province/State', 'Country/Region', 'Lat', 'Long', ...dates], ...rows]);
}
