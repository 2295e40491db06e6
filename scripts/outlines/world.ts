import { feature as countryOf } from '@rapideditor/country-coder';
import { type BuiltInAtlas, featuresIn, nameTable } from './built-in-atlas.js';

/** As the WHO, the UN, the EU and JHU write them, where no locale does. By ISO 3166 code. */
const OTHER_NAMES = nameTable(`
  BN=Brunei Darussalam; BO=Bolivia (Plurinational State of); CD=Congo (Kinshasa)|DR Congo|Democratic Republic of Congo;
  CG=Congo (Brazzaville)|Republic of Congo; CI=Ivory Coast; CV=Cabo Verde; CZ=Czech Republic;
  FK=Falkland Islands (Malvinas); FM=Micronesia (Federated States of); GB=UK|United Kingdom of Great Britain and Northern Ireland;
  GR=EL; IR=Iran (Islamic Republic of); KP=Korea, North|Democratic People's Republic of Korea;
  KR=Korea, South|Republic of Korea; LA=Lao People's Democratic Republic; MD=Republic of Moldova; MM=Burma;
  NL=Netherlands (Kingdom of the); PS=West Bank and Gaza|Occupied Palestinian Territory|State of Palestine;
  RU=Russian Federation; SY=Syrian Arab Republic; SZ=Swaziland; TL=East Timor; TR=Turkey; TZ=United Republic of Tanzania;
  VA=Holy See; VE=Venezuela (Bolivarian Republic of); VN=Viet Nam; XK=XKX`);

const LOCALES = ['en', 'de', 'es', 'fr', 'it', 'pt'].map((locale) => new Intl.DisplayNames(locale, { type: 'region' }));

/** Antarctica would take a sixth of the map, and the islands have Australia's code. */
const LEFT_OUT = ['Antarctica', 'Ashmore and Cartier Is.'];

export function world(): BuiltInAtlas {
  const features = featuresIn('world-atlas/countries-50m.json', 'countries');
  const places = features
    .filter(({ properties }) => !LEFT_OUT.includes(properties.name))
    .map(({ id, geometry, properties: { name } }) => {
      const { iso1A2, iso1A3, iso1N3, nameEn, country } = countryOf(id ?? name)?.properties ?? {};
      const local = iso1A2 ? [...LOCALES.map((names) => names.of(iso1A2)), ...(OTHER_NAMES.get(iso1A2) ?? [])] : [];
      const names = [name, nameEn, ...local].filter((one) => one !== undefined);
      // JHU names a territory with its state: "Greenland, Denmark".
      const withState = country ? names.map((one) => `${one}, ${LOCALES[0].of(country)}`) : [];
      const codes = [iso1A2, iso1A3, iso1N3].filter((code) => code !== undefined);
      return { area: geometry, names: [...names, ...withState, ...codes] };
    });
  return { name: 'world', credit: 'Natural Earth', isPlanar: false, places };
}
