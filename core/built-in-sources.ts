import { type SeriesDescription, SOURCE } from './edition.js';

export interface BuiltInSource extends Required<Pick<SeriesDescription, 'title' | 'unit' | 'credit'>> {
  /** The name that loads it. */
  readonly upstream: string;
}

const ECDC = { credit: 'European Centre for Disease Prevention and Control', upstream: 'ecdc' };
const JHU = { credit: 'JHU CSSE COVID-19 Data (CC BY 4.0)', upstream: 'jhu' };
const CIVIL_PROTECTION = { credit: 'Dipartimento della Protezione Civile (CC BY 4.0)', upstream: 'italy' };
const ISTAT = { credit: 'population as loaded (upstream: ISTAT, CC BY 4.0)', upstream: 'italy' };
const COMMISSIONER = {
  credit: 'Commissario straordinario per l’emergenza Covid-19, Presidenza del Consiglio dei Ministri (CC BY 4.0)',
  upstream: 'vaccines',
};

/** The sources that are recognised by their header. */
export const BUILT_IN_SOURCES: ReadonlyMap<string, BuiltInSource> = new Map([
  [SOURCE.ecdc, { title: 'COVID-19 cases, by country', unit: 'cases', ...ECDC }],
  [SOURCE.jhu, { title: 'COVID-19 cases, by country or province', unit: 'cases', ...JHU }],
  [SOURCE.jhuDeaths, { title: 'COVID-19 deaths, by country or province', unit: 'deaths', ...JHU }],
  [SOURCE.jhuRecovered, { title: 'COVID-19 recoveries, by country or province', unit: 'recoveries', ...JHU }],
  [SOURCE.italyNational, { title: 'COVID-19 tests and recoveries in Italy', unit: 'cases', ...CIVIL_PROTECTION }],
  [SOURCE.italyRegions, { title: 'COVID-19 cases in Italy, by region', unit: 'cases', ...CIVIL_PROTECTION }],
  [SOURCE.population, { title: 'Inhabitants of Italy, by region', unit: 'people', ...ISTAT }],
  [SOURCE.vaccineDoses, { title: 'COVID-19 vaccine doses in Italy, by age band', unit: 'doses', ...COMMISSIONER }],
  [SOURCE.vaccineSummary, { title: 'COVID-19 vaccine doses in Italy, by region', unit: 'doses', ...COMMISSIONER }],
  [SOURCE.vaccineCentres, { title: 'Vaccination centres in Italy', unit: 'centres', ...COMMISSIONER }],
]);
