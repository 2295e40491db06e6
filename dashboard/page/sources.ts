import { SOURCE } from '../../core/edition.js';
import type { Overview } from '../api-types.js';

interface SourceFacts {
  readonly credit: string;
  /** What a series' daily value counts. */
  readonly unit: string;
  /** The upstream that loads it. */
  readonly upstream: string;
}

const JHU = 'JHU CSSE COVID-19 Data (CC BY 4.0)';
const CIVIL_PROTECTION = 'Dipartimento della Protezione Civile (CC BY 4.0)';
const COMMISSIONER =
  'Commissario straordinario per l’emergenza Covid-19, Presidenza del Consiglio dei Ministri (CC BY 4.0)';

const FACTS = new Map<string, SourceFacts>([
  [SOURCE.ecdc, { credit: 'European Centre for Disease Prevention and Control', unit: 'cases', upstream: 'ecdc' }],
  [SOURCE.jhu, { credit: JHU, unit: 'cases', upstream: 'jhu' }],
  [SOURCE.jhuDeaths, { credit: JHU, unit: 'deaths', upstream: 'jhu' }],
  [SOURCE.jhuRecovered, { credit: JHU, unit: 'recoveries', upstream: 'jhu' }],
  [SOURCE.italyNational, { credit: CIVIL_PROTECTION, unit: 'cases', upstream: 'italy' }],
  [SOURCE.italyRegions, { credit: CIVIL_PROTECTION, unit: 'cases', upstream: 'italy' }],
  [
    SOURCE.population,
    { credit: 'population as loaded (upstream: ISTAT, CC BY 4.0)', unit: 'people', upstream: 'italy' },
  ],
  [SOURCE.vaccineDoses, { credit: COMMISSIONER, unit: 'doses', upstream: 'vaccines' }],
  [SOURCE.vaccineSummary, { credit: COMMISSIONER, unit: 'doses', upstream: 'vaccines' }],
  [SOURCE.vaccineCentres, { credit: COMMISSIONER, unit: 'centres', upstream: 'vaccines' }],
]);

export function unitOf(source: string): string {
  return FACTS.get(source)?.unit ?? 'units';
}

export function commandFor(source: string): string {
  return `epistream replay ${FACTS.get(source)?.upstream ?? 'FILE'}`;
}

/** Made-up figures are never credited to a real publisher. */
export function creditFor(sources: readonly string[], overview: Overview): string {
  const credits = sources.map((name) => {
    if (overview.sources.find(({ source }) => source === name)?.synthetic)
      return 'synthetic, made up by epistream demo';
    return FACTS.get(name)?.credit ?? `your own source “${name}”`;
  });
  return `Data: ${[...new Set(credits)].join('; ')}`;
}
