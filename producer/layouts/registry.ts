import { ecdc, ecdcWeekly } from './ecdc.js';
import { italyNational, italyRegions } from './italy-cases.js';
import { jhu } from './jhu.js';
import type { Layout } from './layout.js';
import { populationByAge, populationTotals } from './population.js';
import { vaccineCentres, vaccineDoses, vaccineSummary } from './vaccines.js';

/** A header gets the first layout that accepts it. */
export const LAYOUTS: readonly Layout[] = [
  ecdc,
  ecdcWeekly,
  jhu,
  italyNational,
  italyRegions,
  vaccineDoses,
  vaccineSummary,
  vaccineCentres,
  populationByAge,
  populationTotals,
];
