import { SOURCE } from '../../core/edition.js';
import type { ColumnNames } from '../scanning/header.js';
import { regionNamed } from './italian-regions.js';
import type { Layout } from './layout.js';

const BAND = ['range_eta'];

function populationLayout(region: ColumnNames, inhabitants: ColumnNames, hasBands: boolean): Layout {
  return {
    source: SOURCE.population,
    columns: hasBands ? [region, BAND, inhabitants] : [region, inhabitants],
    rules: {},
    plan: (header) => ({
      kind: 'long',
      place: { columns: [header.column(region)], nameOf: regionNamed },
      labels: [{ name: 'age', column: header.find(BAND), fallback: hasBands ? undefined : '' }],
      measures: [{ name: 'population', column: header.column(inhabitants) }],
    }),
  };
}

export const populationByAge = populationLayout(['denominazione_regione'], ['totale_generale'], true);
export const populationTotals = populationLayout(['area'], ['popolazione'], false);
