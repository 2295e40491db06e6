import { SOURCE } from '../../core/edition.js';
import { GITHUB_RAW, mirrored } from './http/urls.js';

export interface UpstreamFile {
  readonly url: URL;
  readonly source: string;
  readonly mayNotExistYet: boolean;
}

const JHU = `${GITHUB_RAW}/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series`;
const CASES = `${GITHUB_RAW}/pcm-dpc/COVID-19/master`;
const VACCINES = `${GITHUB_RAW}/italia/covid19-opendata-vaccini/master/dati`;
const FIRST_CAMPAIGN = 2023;
/** Later campaigns may appear in the autumn of their first year, or never. */
const LAST_KNOWN_CAMPAIGN = 2025;

const at = (source: string, url: string, mayNotExistYet = false): UpstreamFile => ({
  source,
  url: new URL(url),
  mayNotExistYet,
});

const population = (): UpstreamFile =>
  at(SOURCE.population, `${CASES}/dati-statistici-riferimento/popolazione-istat-regione-range.csv`);

function vaccines(thisYear: number): UpstreamFile[] {
  const doses = `${VACCINES}/somministrazioni-vaccini-latest`;
  const summary = `${VACCINES}/somministrazioni-vaccini-summary-latest`;
  const files = [2020, 2021, 2022, 2023].map((year) => at(SOURCE.vaccineDoses, `${doses}-${year}.csv`));
  files.push(at(SOURCE.vaccineSummary, `${summary}.csv`));
  for (let year = FIRST_CAMPAIGN; year <= thisYear; year++) {
    const campaign = `-campagna-${year}-${year + 1}.csv`;
    files.push(at(SOURCE.vaccineDoses, doses + campaign, year > LAST_KNOWN_CAMPAIGN));
    files.push(at(SOURCE.vaccineSummary, summary + campaign, year > LAST_KNOWN_CAMPAIGN));
  }
  return [...files, at(SOURCE.vaccineCentres, `${VACCINES}/punti-somministrazione-tipologia.csv`), population()];
}

const UPSTREAMS = new Map<string, (thisYear: number) => UpstreamFile[]>([
  ['ecdc', () => [at(SOURCE.ecdc, 'https://opendata.ecdc.europa.eu/covid19/casedistribution/csv')]],
  ['jhu', () => [at(SOURCE.jhu, `${JHU}/time_series_covid19_confirmed_global.csv`)]],
  [
    'italy',
    () => [
      at(SOURCE.italyNational, `${CASES}/dati-andamento-nazionale/dpc-covid19-ita-andamento-nazionale.csv`),
      at(SOURCE.italyRegions, `${CASES}/dati-regioni/dpc-covid19-ita-regioni.csv`),
      population(),
    ],
  ],
  ['vaccines', vaccines],
]);

/** The files of a named upstream, or undefined if there is none of that name. */
export function upstreamFiles(name: string, mirror: URL | undefined, now = new Date()): UpstreamFile[] | undefined {
  return UPSTREAMS.get(name)?.(now.getUTCFullYear()).map((file) => ({ ...file, url: mirrored(file.url, mirror) }));
}
