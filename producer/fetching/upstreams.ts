import { SOURCE } from '../../core/edition.js';

export interface RemoteAddress {
  readonly url: URL;
  readonly source?: string;
  /** A 404 means "not yet". */
  readonly mayNotExistYet?: boolean;
}

const GITHUB = 'https://raw.githubusercontent.com';
const JHU = `${GITHUB}/CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series`;
const CASES = `${GITHUB}/pcm-dpc/COVID-19/master`;
const VACCINES = `${GITHUB}/italia/covid19-opendata-vaccini/master/dati`;
const FIRST_CAMPAIGN = 2023;

const at = (source: string, url: string, mayNotExistYet = false): RemoteAddress => ({
  source,
  url: new URL(url),
  mayNotExistYet,
});

const population = (): RemoteAddress =>
  at(SOURCE.population, `${CASES}/dati-statistici-riferimento/popolazione-istat-regione-range.csv`);

function vaccines(thisYear: number): RemoteAddress[] {
  const doses = `${VACCINES}/somministrazioni-vaccini-latest`;
  const summary = `${VACCINES}/somministrazioni-vaccini-summary-latest`;
  const files = [2020, 2021, 2022, 2023].map((year) => at(SOURCE.vaccineDoses, `${doses}-${year}.csv`));
  files.push(at(SOURCE.vaccineSummary, `${summary}.csv`));
  // A campaign's files appear in the autumn of its first year.
  for (let year = FIRST_CAMPAIGN; year <= thisYear; year++) {
    const campaign = `-campagna-${year}-${year + 1}.csv`;
    files.push(at(SOURCE.vaccineDoses, doses + campaign, year === thisYear));
    files.push(at(SOURCE.vaccineSummary, summary + campaign, year === thisYear));
  }
  return [...files, at(SOURCE.vaccineCentres, `${VACCINES}/punti-somministrazione-tipologia.csv`), population()];
}

const UPSTREAMS = new Map<string, (thisYear: number) => RemoteAddress[]>([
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
export function upstreamFiles(name: string, mirror: URL | undefined, now = new Date()): RemoteAddress[] | undefined {
  const files = UPSTREAMS.get(name)?.(now.getUTCFullYear());
  if (!mirror) return files;
  return files?.map((file) => {
    const url = new URL(mirror);
    url.pathname = mirror.pathname.replace(/\/$/, '') + file.url.pathname;
    return { ...file, url };
  });
}
