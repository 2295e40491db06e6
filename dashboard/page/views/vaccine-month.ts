import { SOURCE } from '../../../core/edition.js';
import type { Overview } from '../../api-types.js';
import { distinct, getTable, subset } from '../api.js';
import { bars, descending } from '../charts/bars.js';
import { panels } from '../charts/plot.js';
import { controls } from '../controls.js';
import { seriesColour } from '../dom.js';
import { figure } from '../figure.js';
import { formatMonth, formatNumber } from '../format.js';
import { choose, chooseMethod, chooseMonth, clusterColour, clusterLegend } from './choices.js';

type Pace = {
  month: string;
  region: string;
  doses: number;
  centres: number | null;
  daily_mean: number | null;
  closed: number;
};
type Member = { region: string; doses_per_100: number; cluster: number; closed: number };
type Forecast = { month: string; age: string; region: string; forecast: number; closed: number };

/** The figures of one chosen month, with their controls. */
export async function monthFigures(overview: Overview): Promise<HTMLElement[]> {
  const calendars = await Promise.all([getTable<Pace>('doses_per_centre'), getTable<Forecast>('women_forecast')]);
  const months = calendars.map(({ rows }) => rows.map((row) => row.month));
  const closedInBoth = calendars
    .flatMap(({ rows }): ReadonlyArray<Pace | Forecast> => rows)
    .filter(({ month, closed }) => closed === 1 && months.every((own) => own.length === 0 || own.includes(month)));
  const { value: month, control: monthControl } = chooseMonth(
    months.flat(),
    closedInBoth.map((row) => row.month),
  );
  const { value: k, control: kControl } = choose('k', 'Clusters (k)', ['2', '3', '4', '5']);
  const { value: method, control: methodControl } = chooseMethod();
  const members = await getTable<Member>('coverage_cluster', { month, method, k });
  const pace = subset(calendars[0], (row) => row.month === month);
  const forecasts = subset(calendars[1], (row) => row.month === month);
  const inMonth = month && `, ${formatMonth(month)}`;
  const empty = 'There is no forecast for this month: it takes doses on at least two of its days.';

  return [
    controls('vaccine-controls', monthControl, kControl, methodControl),
    figure(overview, {
      id: 'doses-per-centre',
      title: `Doses per centre${inMonth}`,
      note: 'Doses given per vaccination centre per day, on average over the month.',
      sources: [SOURCE.vaccineSummary, SOURCE.vaccineCentres],
      data: pace,
      span: 'half',
      draw: (rows, width) =>
        bars(
          rows
            .map(({ region, daily_mean, doses, centres, closed }) => ({
              label: region,
              value: daily_mean,
              closed,
              detail: `${formatNumber(doses)} doses, ${centres ?? 'no listed'} centres`,
            }))
            .sort(descending),
          { width, unit: 'doses per centre per day' },
        ),
    }),
    figure(overview, {
      id: 'coverage-clusters',
      title: `Coverage clusters${inMonth}`,
      note: 'Doses per 100 inhabitants, forecast for the first of the next month.',
      sources: [SOURCE.vaccineSummary, SOURCE.population],
      data: members,
      span: 'half',
      empty,
      legend: clusterLegend(members.rows),
      draw: (rows, width) =>
        bars(
          rows
            .map(({ region, doses_per_100, cluster, closed }) => ({
              label: region,
              value: doses_per_100,
              closed,
              colour: clusterColour(cluster),
              detail: `Cluster ${cluster}`,
            }))
            .sort(descending),
          { width, unit: 'doses per 100', rowHeight: 22 },
        ),
    }),
    figure(overview, {
      id: 'women-forecast',
      title: `Forecast doses for women${inMonth}`,
      note: 'By age band, the five regions expected to give women the most doses on the first of the next month. Each band has its own scale.',
      sources: [SOURCE.vaccineDoses],
      data: forecasts,
      empty,
      draw: drawForecasts,
    }),
  ];
}

function drawForecasts(rows: readonly Forecast[], width: number): Element {
  const labelLength = Math.max(...rows.map(({ region }) => region.length));
  return panels(
    distinct(rows, (row) => row.age),
    width,
    290,
    (band, panelWidth) =>
      bars(
        rows
          .filter(({ age }) => age === band)
          .map(({ region, forecast, closed }) => ({ label: region, value: forecast, closed, colour: seriesColour(3) })),
        { width: panelWidth, unit: 'doses', labelLength },
      ),
  );
}
