import { dateOf, type Span } from '../../core/calendar.js';
import { REGIONS } from '../../producer/layouts/italian-regions.js';
import { csvText, daysOf, epidemicCurve, reported, runningTotals } from './curves.js';
import { seededRandom } from './random.js';

type Table = Array<Array<string | number>>;

interface Region {
  readonly code: string;
  readonly name: string;
  readonly inhabitants: number;
}

/** Each band's share of the people, and how many days into the campaign its turn comes. */
const BANDS = [
  { age: '20-29', share: 0.13, turn: 150 },
  { age: '30-39', share: 0.15, turn: 135 },
  { age: '40-49', share: 0.18, turn: 120 },
  { age: '50-59', share: 0.19, turn: 100 },
  { age: '60-69', share: 0.15, turn: 80 },
  { age: '70-79', share: 0.12, turn: 60 },
  { age: '80-89', share: 0.08, turn: 30 },
];
const SUPPLIERS = ['Supplier A', 'Supplier B'];
const CASE_COLUMNS =
  'terapia_intensiva totale_positivi nuovi_positivi dimessi_guariti deceduti totale_casi tamponi'.split(' ');
const DOSE_COLUMNS =
  'sesso_maschile sesso_femminile categoria_operatori_sanitari categoria_over80 categoria_altro prima_dose seconda_dose';
const DAYS_ILL = 18;

function regionsOf(seed: number): Region[] {
  const random = seededRandom(seed);
  return Object.entries(REGIONS).map(([code, name]) => ({
    code,
    name,
    inhabitants: Math.round(4e5 + 7e6 * random() ** 2),
  }));
}

/** The national and the regional case file. */
export function italyCaseFiles(span: Span, seed: number): { national: string; regions: string } {
  const random = seededRandom(seed + 1);
  const shape = epidemicCurve(span, 1e6, seededRandom(seed + 2));
  const series = regionsOf(seed).map(({ name, inhabitants }) => {
    const exposure = (inhabitants / 2e9) * (0.5 + random());
    const cases = shape.map((level) => Math.round(level * exposure * (0.9 + 0.2 * random())));
    const totals = runningTotals(cases);
    const tests = runningTotals(cases.map((count, index) => 6 * count + Math.round((inhabitants * index) / 2e5)));
    const figures = cases.map((count, index) => {
      const ended = totals[index - DAYS_ILL] ?? 0;
      const [positives, deaths] = [totals[index] - ended, Math.round(ended * 0.025)];
      return [Math.round(positives * 0.007), positives, count, ended - deaths, deaths, totals[index], tests[index]];
    });
    return { name, figures };
  });

  const national: Table = [['data', 'stato', ...CASE_COLUMNS, 'note']];
  const regions: Table = [['data', 'stato', 'denominazione_regione', ...CASE_COLUMNS, 'note']];
  daysOf(span).forEach((day, index) => {
    const time = `${dateOf(day)}T17:00:00`;
    for (const { name, figures } of series) regions.push([time, 'ITA', name, ...figures[index], '']);
    const sums = CASE_COLUMNS.map((_, column) => series.reduce((sum, { figures }) => sum + figures[index][column], 0));
    national.push([time, 'ITA', ...sums, '']);
  });
  return { national: csvText(national), regions: csvText(regions) };
}

/** The doses by age and supplier, and their daily summary. */
export function vaccineFiles(span: Span, seed: number): { doses: string; summary: string } {
  const random = seededRandom(seed + 3);
  const regions = regionsOf(seed).map((region) => ({ ...region, pace: 0.7 + 0.5 * random() }));
  const doses: Table = [
    ['data_somministrazione', 'fornitore', 'area', 'fascia_anagrafica', ...DOSE_COLUMNS.split(' ')],
  ];
  const summary: Table = [['data_somministrazione', 'area', 'totale']];
  daysOf(span).forEach((day, elapsed) => {
    const date = dateOf(day);
    for (const { code, inhabitants, pace } of regions) {
      let total = 0;
      for (const { age, share, turn } of BANDS) {
        const expected = inhabitants * share * pace * (0.0004 + 0.012 / Math.cosh((elapsed - turn - 30) / 45) ** 2);
        SUPPLIERS.forEach((supplier, index) => {
          const given = reported(expected * (index === 0 ? 1 - turn / 300 : turn / 300), day, random);
          const women = Math.round(given * 0.54);
          const second = Math.round(given * Math.min(0.45, elapsed / 250));
          const carers = Math.round(given / (1 + elapsed / 12));
          const [over80, others] = age === '80-89' ? [given - carers, 0] : [0, given - carers];
          doses.push([date, supplier, code, age, given - women, women, carers, over80, others, given - second, second]);
          total += given;
        });
      }
      summary.push([date, code, total]);
    }
  });
  return { doses: csvText(doses), summary: csvText(summary) };
}

export function populationFile(seed: number): string {
  const rows = regionsOf(seed).flatMap(({ name, inhabitants }) =>
    BANDS.map(({ age, share }) => [name, age, Math.round(inhabitants * share)]),
  );
  return csvText([['denominazione_regione', 'range_eta', 'totale_generale'], ...rows]);
}

export function centresFile(seed: number): string {
  const random = seededRandom(seed + 4);
  const rows = regionsOf(seed).flatMap(({ code, name, inhabitants }) =>
    Array.from({ length: Math.ceil((inhabitants / 40_000) * (0.5 + random())) }, (_, index) => [
      code,
      `${name} centre ${index + 1}`,
    ]),
  );
  return csvText([['area', 'denominazione_struttura'], ...rows]);
}
