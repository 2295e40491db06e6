import { dayOf, monthAround } from '../../../core/calendar.js';
import { getTable, subset } from '../api.js';
import { bars } from '../charts/bars.js';
import { controls } from '../controls.js';
import { seriesColour } from '../dom.js';
import { figure } from '../figure.js';
import { formatMonth } from '../format.js';
import { Measure } from '../measure.js';
import { chooseMethod, chooseMonth, clusterColour, clusterLegend, METHODS } from './choices.js';
import { seriesView } from './series-view.js';

type Fit = { month: string; method: string; wssse: number };
type Member = { place: string; slope: number; cluster: number; closed: number };

export const trends = seriesView({
  name: 'trends',
  title: 'Trends',
  summary: 'Where values climbed fastest in a month, grouped by k-means.',
  async render(overview, { summary, value: source, control: sourceControl }) {
    const { value: method, control: methodControl } = chooseMethod();
    const allFits = await getTable<Fit>('cluster_fit', { analysis: 'trend', source });
    const months = allFits.rows.map((fit) => fit.month);
    const lastDate = summary.last_date ?? '';
    const closedMonths = months.filter((one) => monthAround(dayOf(`${one}-01`)).lastDay <= dayOf(lastDate));
    const { value: month, control: monthControl } = chooseMonth(months, closedMonths);
    const members = await getTable<Member>('trend_cluster', { source, month, method });
    const fits = subset(allFits, (fit) => fit.month === month);
    const measure = new Measure(summary);
    const unit = `${measure.isLevel ? measure.rate : `daily ${measure.unit || 'values'}`} gained per day`;
    const spread = measure.isWeekly && !measure.isLevel ? ' A week’s count is spread over its 7 days.' : '';
    const closed = members.rows[0]?.closed;

    return [
      controls('trend-controls', sourceControl, monthControl, methodControl),
      figure(overview, {
        id: 'slopes',
        title: `The steepest slopes${month && ` of ${formatMonth(month)}`}`,
        note: `The slope of a straight line fitted to the month, in ${unit}, for up to 50 places.${spread}`,
        sources: [source],
        data: members,
        legend: clusterLegend(members.rows),
        draw: (rows, width) =>
          bars(
            rows.map(({ place, slope, cluster }) => ({
              label: place,
              value: slope,
              closed,
              colour: clusterColour(cluster),
              detail: `Cluster ${cluster}`,
            })),
            { width, unit, rowHeight: 19 },
          ),
      }),
      figure(overview, {
        id: 'wssse',
        title: 'How tight each method’s clusters are',
        note: 'WSSSE, the sum of squared distances to the cluster means. Lower is better, and no method can beat the optimal one.',
        sources: [source],
        data: fits,
        draw: (rows, width) =>
          bars(
            rows
              .toSorted((left, right) => METHODS.indexOf(left.method) - METHODS.indexOf(right.method))
              .map((fit) => ({
                label: fit.method,
                value: fit.wssse,
                closed,
                colour: seriesColour(fit.method === method ? 0 : 9),
              })),
            { width, unit: 'WSSSE' },
          ),
      }),
    ];
  },
});
