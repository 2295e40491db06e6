import { counted } from '../../../core/wording.js';
import type { Overview, PlaceList, SourceSummary } from '../../api-types.js';
import type { NowcastRow } from '../../late-reports.js';
import { getJson, getRows, getTable } from '../api.js';
import { VINTAGE_LEGEND, type VintageRow, vintages as vintageChart } from '../charts/vintages.js';
import { controls, dropdown } from '../controls.js';
import { figure } from '../figure.js';
import { Measure } from '../measure.js';
import { selectedOf } from '../selection.js';
import { seriesView } from './series-view.js';

interface Score {
  readonly cases: number;
  readonly reported_error_pct: number | null;
  readonly estimate_error_pct: number | null;
  readonly covered_pct: number | null;
}

function verdict(score: Score | undefined, { step }: Measure): string {
  if (!score || score.reported_error_pct === null || score.estimate_error_pct === null)
    return 'Too few of its figures have settled to score the nowcast.';
  const { cases, reported_error_pct, estimate_error_pct, covered_pct } = score;
  const [reported, estimated] = [reported_error_pct, estimate_error_pct].map((error) => `${error.toFixed(1)}%`);
  const harm = estimate_error_pct > reported_error_pct && estimated !== reported ? ', which is worse' : '';
  const band =
    covered_pct === null ? '' : `; its 80% band held the settled value ${covered_pct.toFixed(0)}% of the time`;
  return `Over ${counted(cases, step)}, the first report was ${reported} off the value that it settled at, and the nowcast ${estimated} off${harm}${band}.`;
}

export async function vintageFigure(overview: Overview, summary: SourceSummary, place: string): Promise<HTMLElement> {
  const { source } = summary;
  const measure = new Measure(summary);
  const [data, nowcast, scores] = await Promise.all([
    getRows<VintageRow>('vintages', { source, place }),
    getTable<NowcastRow>('nowcast', { source, place }),
    getTable<Score>('nowcast_score', { source, place, lag: '0' }),
  ]);
  const dotted = nowcast.rows.length > 0 ? ', with the nowcast dotted in its band' : '';
  return figure(overview, {
    id: 'vintages',
    title: `${place}, as each edition told it`,
    note: `${measure.title}${dotted}. ${verdict(scores.rows[0], measure)}`,
    sources: [source],
    data,
    legend: VINTAGE_LEGEND,
    empty: 'It has no recent values.',
    draw: (rows, width) => vintageChart(rows, { width, measure, nowcast: nowcast.rows }),
  });
}

/** What a published page has of the view Editions, under the same name, so that a link works in both. */
export const vintages = seriesView({
  name: 'editions',
  title: 'Vintages',
  summary: 'Publishers rewrite their past. This is how a place’s recent figures changed from edition to edition.',
  sources: ({ sources }) => sources.filter(({ editions }) => editions > 1),
  async render(overview, { summary, value: source, control }) {
    const { places, highest } = await getJson<PlaceList>('places', { source });
    const place = selectedOf('place', places, highest[0] ?? places[0]);
    return [
      controls('edition-controls', control, dropdown({ name: 'place', label: 'Place', options: places, value: place })),
      await vintageFigure(overview, summary, place),
    ];
  },
});
