import { CATEGORY_PREFIX, SERIES_MEASURE, SOURCE } from '../../core/edition.js';
import type { Header } from '../scanning/header.js';
import { lettersOf, regionNamed } from './italian-regions.js';
import { type Layout, type Measure, measureIfPresent } from './layout.js';

// The second spellings date from May 2022.
const DATE = ['data_somministrazione', 'data'];
const SUPPLIER = ['fornitore', 'forn'];
const AGE = ['fascia_anagrafica', 'eta'];
const MEN = ['sesso_maschile', 'm'];
const WOMEN = ['sesso_femminile', 'f'];
const FIRST_DOSES = ['prima_dose', 'd1'];
const SECOND_DOSES = ['seconda_dose', 'd2'];
const AREA = ['area'];
const TOTAL = ['totale'];
const CENTRE = ['denominazione_struttura'];

function categoryMeasures(header: Header): Measure[] {
  return header.names.flatMap((name, column): Measure[] => {
    const category = /^categoria[_ ](.+)$/.exec(name.toLowerCase())?.[1].replaceAll(' ', '_');
    return category && header.find([name]) === column
      ? [{ name: CATEGORY_PREFIX + category, column, need: 'optional' }]
      : [];
  });
}

export const vaccineDoses: Layout = {
  source: SOURCE.vaccineDoses,
  columns: [DATE, AREA, AGE, MEN, WOMEN],
  rules: { sparse: true },
  plan: (header) => ({
    kind: 'long',
    date: header.column(DATE),
    place: { columns: [header.column(AREA)], nameOf: regionNamed },
    labels: [
      { name: 'age', column: header.column(AGE) },
      { name: 'supplier', column: header.find(SUPPLIER), fallback: 'unknown' },
    ],
    measures: [
      { name: 'men', column: header.column(MEN) },
      { name: 'women', column: header.column(WOMEN) },
      ...measureIfPresent(header, 'first_doses', FIRST_DOSES, 'optional'),
      ...measureIfPresent(header, 'second_doses', SECOND_DOSES, 'optional'),
      ...categoryMeasures(header),
    ],
  }),
};

export const vaccineSummary: Layout = {
  source: SOURCE.vaccineSummary,
  columns: [DATE, AREA, TOTAL],
  accepts: (header) => header.find(AGE) === undefined,
  rules: {},
  plan: (header) => ({
    kind: 'long',
    date: header.column(DATE),
    // National totals would count every dose twice.
    place: { columns: [header.column(AREA)], nameOf: (text) => (lettersOf(text) === 'ita' ? null : regionNamed(text)) },
    measures: [{ name: SERIES_MEASURE, column: header.column(TOTAL) }],
  }),
};

export const vaccineCentres: Layout = {
  source: SOURCE.vaccineCentres,
  columns: [AREA, CENTRE],
  rules: { keepsRepeats: true },
  plan: (header) => ({
    kind: 'long',
    place: { columns: [header.column(AREA)], nameOf: regionNamed },
    labels: [{ name: 'centre', column: header.column(CENTRE), fallback: '' }],
    measures: [],
  }),
};
