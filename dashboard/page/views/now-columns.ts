import type { PlaceNow } from '../../api-types.js';
import { el } from '../dom.js';
import { formatChange, formatNumber } from '../format.js';
import type { Measure } from '../measure.js';
import { levelPhrase, trendPhrase } from '../outlook.js';

export interface NowRow extends PlaceNow {
  /** Its last report is a week or more before the source's. That is known even where it has no trend. */
  readonly isOld: boolean;
  /** It is the sum of the places, and so has no series to open. */
  readonly isSum?: boolean;
}

/** A column of figures in the table of places. */
export interface NowColumn {
  readonly name: string;
  readonly label: string;
  readonly hint: string;
  /** What it is sorted by. */
  figure(row: NowRow): number | null;
  cell(row: NowRow): Array<HTMLElement | string>;
}

const orDash = (value: number | null): string => (value === null ? '–' : formatNumber(value));
const phraseOrDash = (phrase: HTMLElement[]): Array<HTMLElement | string> => (phrase.length > 0 ? phrase : ['–']);

/** The reported change is shown only for a place that has no trend in `outlook`. */
function sinceWeekBefore({ growth_pct, week_before, trend }: NowRow): string {
  if (week_before === null) return '';
  return `${growth_pct === null || trend !== null ? '' : `${formatChange(growth_pct)} `}from\u00a0${formatNumber(week_before)}`;
}

/** The columns that have anything to say of these rows. */
export function nowColumns(rows: readonly NowRow[], measure: Measure): NowColumn[] {
  const columns: NowColumn[] = [
    {
      name: 'value',
      label: measure.isWeekly ? 'Latest week' : 'Last 7 days',
      hint: measure.unit,
      figure: (row) => row.week_value,
      cell: (row) => [orDash(row.week_value), el('small', {}, sinceWeekBefore(row))],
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
      label: 'Trend',
      hint: 'growth a week',
      figure: (row) => row.trend_pct ?? (row.trend === null ? null : 0),
      cell: (row) => phraseOrDash(trendPhrase(row)),
    },
    {
      name: 'percentile',
      label: 'Level',
      hint: 'among its weeks',
      figure: (row) => row.percentile,
      cell: (row) => phraseOrDash(levelPhrase(row)),
    },
    {
      name: 'nowcast',
      label: 'Nowcast',
      hint: 'with late reports',
      figure: (row) => row.estimate,
      cell: ({ estimate, low, high, week_value }) => [
        measure.expected(estimate, week_value),
        el(
          'small',
          {},
          low !== null && `${measure.expected(low, week_value)} to ${measure.expected(high, week_value)}`,
        ),
      ],
    },
  ];
  return columns.filter(({ name, figure }) => name === 'value' || rows.some((row) => figure(row) !== null));
}
