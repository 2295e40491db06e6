import { SERIES_MEASURE, SOURCE } from '../../core/edition.js';
import type { Layout } from './layout.js';

const DATE = ['dateRep'];
const CASES = ['cases'];
const COUNTRY = ['countriesAndTerritories'];

export const ecdc: Layout = {
  source: SOURCE.ecdc,
  columns: [DATE, CASES, COUNTRY],
  dateOrder: 'dmy',
  rules: {},
  plan(header) {
    const [day, month, year] = ['day', 'month', 'year'].map((name) => header.find([name]));
    const hasParts = day !== undefined && month !== undefined && year !== undefined;
    const population = header.names.findIndex((name) => /^pop.?data/i.test(name));
    return {
      kind: 'long',
      date: header.column(DATE),
      // Spreadsheets rewrite dateRep in their own order, but leave the parts alone.
      dateParts: hasParts ? { day, month, year } : undefined,
      place: { columns: [header.column(COUNTRY)], nameOf: (text) => text.replaceAll('_', ' ').trim() },
      continent: header.find(['continentExp']),
      population: population < 0 ? undefined : population,
      measures: [{ name: SERIES_MEASURE, column: header.column(CASES) }],
    };
  },
};

export const ecdcWeekly: Layout = {
  ...ecdc,
  columns: [['cases_weekly'], COUNTRY],
  refusal:
    "this is ECDC's weekly layout (cases_weekly), and the source ecdc has a value for each day. " +
    'The daily series ends on 2020-12-14; load it with "epistream replay ecdc". For this file, add --source ecdc-weekly ' +
    '--date dateRep --place countriesAndTerritories --value cases_weekly',
};
