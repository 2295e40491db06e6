import { SOURCE } from '../../../core/edition.js';
import type { Overview } from '../../api-types.js';
import { distinct, getTable } from '../api.js';
import { type Bar, bars, descending } from '../charts/bars.js';
import { columns } from '../charts/columns.js';
import { heatmap } from '../charts/heatmap.js';
import { type Share, shareLegend, shares } from '../charts/shares.js';
import { figure } from '../figure.js';
import { formatNumber, formatPercent } from '../format.js';

type Coverage = {
  doses: number;
  doses_per_100: number | null;
  first_dose_pct: number | null;
  second_dose_pct: number | null;
};
type Month = Coverage & { month: string; mean_intensive_care: number | null; closed: number };
type Portion = Pick<Share, 'doses' | 'share_pct' | 'closed'>;

const UNIT = 'doses per 100';
const RATES = { sources: [SOURCE.vaccineDoses, SOURCE.population], span: 'half' as const };
const DOSES = { sources: [SOURCE.vaccineDoses], span: 'half' as const };

function coverageBar(label: string, { doses, doses_per_100, first_dose_pct, second_dose_pct }: Coverage): Bar {
  const courses =
    first_dose_pct === null
      ? ''
      : `\nFirst dose ${formatPercent(first_dose_pct)}, second ${formatPercent(second_dose_pct)}`;
  return { label, value: doses_per_100, detail: `${formatNumber(doses)} doses${courses}` };
}

/** The figures that cover the whole campaign. */
export async function campaignFigures(overview: Overview): Promise<HTMLElement[]> {
  const [byRegion, byAge, byBoth, monthly, suppliers, categories] = await Promise.all([
    getTable<Coverage & { region: string }>('coverage_by_region'),
    getTable<Coverage & { age: string }>('coverage_by_age'),
    getTable<Coverage & { region: string; age: string }>('coverage_by_region_age'),
    getTable<Month>('coverage_monthly'),
    getTable<Portion & { age: string; supplier: string }>('supplier_share'),
    getTable<Portion & { month: string; category: string }>('category_share'),
  ]);
  const supplierNames = distinct(suppliers.rows, (row) => row.supplier).sort();
  const nameOf = ({ category }: { category: string }): string =>
    category.replace(/(\d)_(\d)/, '$1-$2').replaceAll('_', ' ');
  const categoryNames = distinct(categories.rows, nameOf).sort();

  return [
    figure(overview, {
      ...RATES,
      id: 'coverage-by-region',
      title: 'Coverage by region',
      note: 'All doses so far, per 100 inhabitants.',
      data: byRegion,
      draw: (rows, width) =>
        bars(rows.map((row) => coverageBar(row.region, row)).sort(descending), { width, unit: UNIT }),
    }),
    figure(overview, {
      ...RATES,
      id: 'coverage-by-age',
      title: 'Coverage by age',
      note: 'All doses so far, per 100 people of the age band.',
      data: byAge,
      draw: (rows, width) =>
        bars(
          rows.map((row) => coverageBar(row.age, row)),
          { width, unit: UNIT, rowHeight: width > 400 ? 480 / Math.max(rows.length, 9) : 26 },
        ),
    }),
    figure(overview, {
      ...RATES,
      span: undefined,
      id: 'coverage-by-region-age',
      title: 'Coverage by region and age',
      note: 'Doses per 100 people; darker is more. A tile is blank where the population file lacks the band.',
      data: byBoth,
      draw: (rows, width) =>
        heatmap(
          rows.map((row) => ({ row: row.region, column: row.age, value: row.doses_per_100 })),
          width,
          UNIT,
        ),
    }),
    figure(overview, {
      ...DOSES,
      id: 'supplier-share',
      title: 'Suppliers',
      note: 'Each supplier’s share of the doses given to an age band.',
      data: suppliers,
      legend: shareLegend(supplierNames),
      draw: (rows, width) =>
        shares(
          rows.map((row) => ({ ...row, whole: row.age, part: row.supplier })),
          supplierNames,
          width,
        ),
    }),
    figure(overview, {
      ...DOSES,
      id: 'category-share',
      title: 'Categories',
      note: 'Each category’s share of a month’s doses.',
      data: categories,
      legend: shareLegend(categoryNames),
      empty: 'The files loaded have no categoria_* columns; only those of early 2021 do.',
      draw: (rows, width) =>
        shares(
          rows.map((row) => ({ ...row, whole: row.month, part: nameOf(row) })),
          categoryNames,
          width,
        ),
    }),
    figure(overview, {
      ...RATES,
      id: 'coverage-monthly',
      title: 'Coverage over time',
      note: 'All doses up to each month’s end, per 100 inhabitants.',
      data: monthly,
      draw: (rows, width) =>
        columns(
          rows.map((row) => ({ ...row, period: row.month, value: row.doses_per_100 })),
          width,
          UNIT,
        ),
    }),
    figure(overview, {
      id: 'coverage-intensive-care',
      title: 'Intensive care in the same months',
      note: 'Patients in intensive care, as each month’s daily mean.',
      sources: [SOURCE.vaccineDoses, SOURCE.italyRegions],
      span: 'half',
      data: monthly,
      draw: (rows, width) =>
        columns(
          rows.map((row) => ({ ...row, period: row.month, value: row.mean_intensive_care })),
          width,
          'patients',
          4,
        ),
    }),
  ];
}
