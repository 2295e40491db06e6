import type { PlaceNow } from '../../api-types.js';
import { el } from '../dom.js';
import { formatChange, formatNumber } from '../format.js';
import type { Measure } from '../measure.js';
import { type Growth, STEADY_WITHIN_PCT } from './growth.js';

export type NowRow = PlaceNow & Growth;

/** A column of figures in the table of places. */
export interface NowColumn {
  readonly name: string;
  readonly label: string;
  readonly hint: string;
  /** What it is sorted by. */
  figure(row: NowRow): number | null;
  cell(row: NowRow): Array<HTMLElement | string>;
}

const ARROWS: Readonly<Record<string, string>> = { rising: '▲\u00a0', falling: '▼\u00a0' };

const orDash = (value: number | null): string => (value === null ? '–' : formatNumber(value));

/** Where late reports should change the growth enough to matter. */
function expectedGrowth({ growth_pct, estimate_growth_pct, doubt }: NowRow): string {
  if (growth_pct === null || estimate_growth_pct === null || doubt === 'small counts') return '';
  const matters = doubt === 'late reports' || Math.abs(estimate_growth_pct - growth_pct) >= STEADY_WITHIN_PCT;
  return matters ? ` (${formatChange(estimate_growth_pct)} expected)` : '';
}

function growthCell(row: NowRow): Array<HTMLElement | string> {
  const { growth_pct, week_before, week_value, trend, doubt } = row;
  if (growth_pct === null && !(week_before === 0 && week_value)) return ['–'];
  const change = `${ARROWS[trend] ?? ''}${growth_pct === null ? 'up' : formatChange(growth_pct)}`;
  const from = week_before === null ? '' : `from ${formatNumber(week_before)}`;
  return [
    el('span', { className: 'growth' }, change),
    el('span', { className: 'expected' }, expectedGrowth(row)),
    el('small', {}, [from, doubt].filter(Boolean).join(', ')),
  ];
}

/** The columns that have anything to say of these rows. */
export function nowColumns(rows: readonly NowRow[], measure: Measure): NowColumn[] {
  // Nobody is expected to report a tenth of a case.
  const isWhole = !measure.isLevel && rows.every(({ week_value }) => Number.isInteger(week_value ?? 0));
  const expected = (value: number | null): string => orDash(value !== null && isWhole ? Math.round(value) : value);
  const columns: NowColumn[] = [
    {
      name: 'value',
      label: measure.isWeekly ? 'Latest week' : 'Last 7 days',
      hint: measure.unit,
      figure: (row) => row.week_value,
      cell: (row) => [orDash(row.week_value)],
    },
    {
      name: 'rate',
      label: 'Per 100,000',
      hint: 'people',
      figure: (row) => row.per_100k,
      cell: (row) => [orDash(row.per_100k)],
    },
    {
      name: 'growth',
      label: 'Growth',
      hint: 'on the week before',
      figure: (row) => row.growth_pct ?? (row.week_before === 0 && row.week_value ? Number.MAX_VALUE : null),
      cell: growthCell,
    },
    {
      name: 'nowcast',
      label: 'Nowcast',
      hint: 'with late reports',
      figure: (row) => row.estimate,
      cell: ({ estimate, low, high }) => [
        expected(estimate),
        el('small', {}, low !== null && `${expected(low)} to ${expected(high)}`),
      ],
    },
  ];
  return columns.filter(({ name, figure }) => name === 'value' || rows.some((row) => figure(row) !== null));
}
