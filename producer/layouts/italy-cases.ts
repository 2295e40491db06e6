import { dayOf } from '../../core/calendar.js';
import { SERIES_MEASURE, SOURCE } from '../../core/edition.js';
import type { Cells } from '../scanning/cells.js';
import type { Header } from '../scanning/header.js';
import { regionNamed } from './italian-regions.js';
import { type Layout, type Measure, measureIfPresent } from './layout.js';

const DATE = ['data'];
const STATE = ['stato'];
const REGION = ['denominazione_regione'];
const RECOVERED = ['dimessi_guariti'];
const TESTS = ['tamponi'];
const DEATHS = ['deceduti'];
const INTENSIVE_CARE = ['terapia_intensiva'];
const POSITIVES = ['totale_positivi', 'totale_attualmente_positivi'];
const NEW_CASES = ['nuovi_positivi'];
const TOTAL_CASES = ['totale_casi'];

/** Commas in the notes are harmless as long as no needed column comes after them. */
function surplusIsNotes(header: Header, needed: readonly number[]): (cells: Cells) => boolean {
  const firstNote = header.names.findIndex((name) => /^note/i.test(name));
  // With no column for notes, a number at the end means that the row's cells have shifted.
  if (firstNote < 0) return (cells) => Number.isNaN(cells.plainInteger(cells.count - 1));
  const notesComeLast = needed.every((column) => column < firstNote);
  return () => notesComeLast;
}

export const italyNational: Layout = {
  source: SOURCE.italyNational,
  columns: [DATE, STATE, RECOVERED, TESTS],
  accepts: (header) => header.find([...REGION, 'codice_regione']) === undefined,
  rules: { runningTotals: ['recovered', 'tests'] },
  plan(header) {
    const [date, recovered, tests] = [DATE, RECOVERED, TESTS].map((names) => header.column(names));
    return {
      kind: 'long',
      date,
      place: 'Italy',
      measures: [
        { name: 'recovered', column: recovered },
        { name: 'tests', column: tests },
      ],
      keepsSurplus: surplusIsNotes(header, [date, recovered, tests]),
    };
  },
};

export const italyRegions: Layout = {
  source: SOURCE.italyRegions,
  columns: [DATE, STATE, REGION, TESTS, DEATHS, INTENSIVE_CARE, POSITIVES, [...NEW_CASES, ...TOTAL_CASES]],
  rules: { valueFromTotal: 'total_cases', countedSince: dayOf('2020-02-24'), runningTotals: ['tests', 'deaths'] },
  plan(header) {
    const [date, region] = [header.column(DATE), header.column(REGION)];
    const newCases = measureIfPresent(header, SERIES_MEASURE, NEW_CASES);
    const measures: Measure[] = [
      ...newCases,
      ...measureIfPresent(header, 'total_cases', TOTAL_CASES, newCases.length > 0 ? 'spare' : undefined),
      { name: 'tests', column: header.column(TESTS) },
      { name: 'deaths', column: header.column(DEATHS) },
      { name: 'intensive_care', column: header.column(INTENSIVE_CARE) },
      { name: 'positives', column: header.column(POSITIVES) },
    ];
    return {
      kind: 'long',
      date,
      place: { columns: [region], nameOf: regionNamed },
      measures,
      keepsSurplus: surplusIsNotes(header, [date, region, ...measures.map(({ column }) => column)]),
    };
  },
};
