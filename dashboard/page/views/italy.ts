import { SOURCE } from '../../../core/edition.js';
import { getTable } from '../api.js';
import { bars, descending } from '../charts/bars.js';
import { columns } from '../charts/columns.js';
import { figure } from '../figure.js';
import { formatDay, formatNumber } from '../format.js';
import { notLoaded } from '../not-loaded.js';
import { commandFor, loadedOf } from '../sources.js';
import type { View } from './view.js';

const WEEKLY = [
  [
    'mean_recovered',
    'Recoveries',
    'People discharged or recovered, as each week’s mean per day.',
    'recoveries per day',
    2,
  ],
  ['mean_tests', 'Tests', 'Swabs taken, as each week’s mean per day.', 'tests per day', 5],
] as const;

const MONTHLY = [
  ['cases', 'Cases', 'New positive cases in each month.', 'cases', 0],
  ['positivity_pct', 'Positivity', 'Each month’s cases, as a percentage of its tests.', '% of tests', 1],
  ['deaths', 'Deaths', 'Deaths reported in each month.', 'deaths', 3],
  ['mean_intensive_care', 'Intensive care', 'Patients in intensive care, as each month’s daily mean.', 'patients', 4],
] as const;

type Week = Record<(typeof WEEKLY)[number][0], number> & { week: string; closed: number };
type Month = Record<(typeof MONTHLY)[number][0], number | null> & { month: string; closed: number };
type Region = {
  region: string;
  date: string;
  positives: number;
  intensive_care: number;
  positives_per_100k: number | null;
};

export const italy: View = {
  name: 'italy',
  title: 'Italy',
  summary: 'The epidemic in Italy, by week, by month and by region.',
  isLive: true,
  sources: (overview) => loadedOf(overview, [SOURCE.italyNational, SOURCE.italyRegions]),
  showsOneSource: false,
  async render(overview) {
    if (this.sources(overview).length === 0) {
      return [
        notLoaded(overview, {
          title: 'No cases of Italy',
          needs: 'the national and regional files',
          command: commandFor(SOURCE.italyRegions),
        }),
      ];
    }
    const [weeks, months, regions] = await Promise.all([
      getTable<Week>('italy_weekly'),
      getTable<Month>('italy_monthly'),
      getTable<Region>('region_latest'),
    ]);
    const weekly = WEEKLY.map(([id, title, note, unit, colour]) =>
      figure(overview, {
        ...{ id, title, note, span: 'half', sources: [SOURCE.italyNational], data: weeks },
        draw: (rows, width) =>
          columns(
            rows.map((row) => ({ ...row, period: row.week, value: row[id] })),
            width,
            unit,
            colour,
          ),
      }),
    );
    const monthly = MONTHLY.map(([id, title, note, unit, colour]) =>
      figure(overview, {
        ...{ id, title, note, span: 'half', sources: [SOURCE.italyRegions], data: months },
        draw: (rows, width) =>
          columns(
            rows.map((row) => ({ ...row, period: row.month, value: row[id] })),
            width,
            unit,
            colour,
          ),
      }),
    );
    const latest = figure(overview, {
      id: 'regions',
      title: 'Regions',
      note: 'People currently positive per 100,000 inhabitants, on each region’s last reported day.',
      sources: [SOURCE.italyRegions, SOURCE.population],
      data: regions,
      draw: (rows, width) =>
        bars(
          rows
            .map(({ region, date, positives, intensive_care, positives_per_100k }) => ({
              label: region,
              value: positives_per_100k,
              detail: `${formatDay(date)}: ${formatNumber(positives)} positive, ${formatNumber(intensive_care)} in intensive care`,
            }))
            .sort(descending),
          { width, unit: 'per 100,000' },
        ),
    });
    return [...weekly, ...monthly, latest];
  },
};
