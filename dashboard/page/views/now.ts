import { dayOf } from '../../../core/calendar.js';
import { counted, grouped } from '../../../core/wording.js';
import type { Now, Trend } from '../../api-types.js';
import { getJson, localDataset } from '../api.js';
import { controls, searchBox, switches } from '../controls.js';
import { el } from '../dom.js';
import { downloads } from '../downloads.js';
import { folded } from '../format.js';
import { Measure } from '../measure.js';
import { TREND_WORDS } from '../outlook.js';
import { select, selected, selectedOf } from '../selection.js';
import { creditFor, editionOf, titleOf } from '../sources.js';
import { ageBadge } from './age-badge.js';
import { type NowRow, nowColumns } from './now-columns.js';
import { mapBlocks, mapOf, placeOnMap } from './now-map.js';
import { nowTable, selectedSorting, sorted } from './now-table.js';
import { seriesView } from './series-view.js';

/** A browser takes about a millisecond to lay out each row, and the rest are a search or a click away. */
const FIRST_ROWS = 100;
const OLD_FROM_DAYS = 7;
const TRENDS = Object.keys(TREND_WORDS);
const CSV_COLUMNS = [
  ...(['place', 'is_total', 'date', 'week_value', 'per_100k', 'week_before', 'growth_pct'] as const),
  ...(['estimate', 'low', 'high', 'trend', 'trend_pct', 'reason', 'percentile'] as const),
];

export const now = seriesView({
  name: 'now',
  title: 'Now',
  summary: 'Where it is rising, how high it stands, and how far this week’s figure can be trusted.',
  async render(overview, { summary, value: source, control }) {
    const measure = new Measure(summary);
    const [answer, map] = await Promise.all([getJson<Now>('now', { source }), mapOf(source)]);
    const lastDate = answer.date ?? summary.published_at.slice(0, 10);
    const rows = answer.places.map(
      (place): NowRow => ({ ...place, isOld: dayOf(lastDate) - dayOf(place.date ?? lastDate) >= OLD_FROM_DAYS }),
    );
    const columns = nowColumns(rows, measure);
    const sorting = selectedSorting(columns);
    const all = sorted(rows, sorting);
    const places = all.filter(({ is_total }) => !is_total);
    const search = folded(selected('search')?.trim() ?? '');
    const trend = selectedOf('trend', ['', ...TRENDS]);
    const found = places.filter((row) => (trend === '' || row.trend === trend) && folded(row.place).includes(search));
    const shown = selected('rows') === 'all' ? found : found.slice(0, FIRST_ROWS);
    const totals = all.filter(({ is_total }) => is_total);
    const sum = answer.sum ? [{ ...answer.sum, isOld: false, isSum: true }] : [];
    // The map keeps the order of the names, however the table is sorted.
    const unsorted = rows.filter(({ is_total }) => !is_total);
    const placed = map && placeOnMap(map, unsorted);
    const mapped = placed && mapBlocks(overview, { summary, lastDate, map, rows: unsorted, placed });
    const hasTrends = rows.some((row) => row.trend !== null);
    const showAll = { id: 'show-all', type: 'button' as const, onclick: () => select({ rows: 'all' }) };

    return [
      controls('now-controls', control, mapped?.control ?? false),
      ...(mapped ? [mapped.figure] : []),
      el(
        'section',
        { id: 'now', className: 'card' },
        el('h2', {}, titleOf(summary)),
        el(
          'p',
          { id: 'freshness' },
          `The ${measure.week(lastDate)}, from ${editionOf(summary)}. `,
          ageBadge(summary, lastDate),
        ),
        controls(
          'place-filters',
          searchBox('search', 'Find a place', ['rows']),
          (hasTrends || trend !== '') && trendSwitches(places, trend),
        ),
        // In one block, so that the search box keeps its position among the card's children, and so its focus.
        el(
          'div',
          { id: 'listing' },
          nowTable({ source, lastDate, columns, sorting, totals: [...sum, ...totals], places: shown, placed }),
          found.length === 0 && el('p', { role: 'status' }, 'No place matches.'),
          shown.length < found.length && el('button', showAll, `Show all ${counted(found.length, 'place')}`),
        ),
        el('p', { className: 'key' }, key(rows, measure)),
        el(
          'div',
          { className: 'credit' },
          creditFor([summary]),
          downloads('now', localDataset([...totals, ...found], CSV_COLUMNS)),
        ),
      ),
    ];
  },
});

function trendSwitches(places: readonly NowRow[], value: string): HTMLElement {
  const count = (trend: string): number => places.filter((row) => trend === '' || row.trend === trend).length;
  return switches({
    name: 'trend',
    label: 'Show',
    options: ['', ...TRENDS].filter((trend) => count(trend) > 0 || ['', 'rising', value].includes(trend)),
    value,
    describe: (trend) => `${TREND_WORDS[trend as Trend] ?? 'All'} ${grouped(count(trend))}`,
    resets: ['rows'],
  });
}

function key(rows: readonly NowRow[], measure: Measure): string {
  const band = measure.isWeekly ? 'should hold it 8 times in 10' : 'joins the 80% bands of its days';
  const sentences = [
    measure.isLevel && !measure.isWeekly && 'A week’s figure is the mean of its reported days.',
    rows.some(({ trend }) => trend !== null)
      ? 'A trend allows for late reports and for chance, so it can differ from the change as reported.'
      : 'This edition has no trends. They are worked out as an edition finishes loading.',
    rows.some(({ percentile }) => percentile !== null) &&
      'A level ranks the week among the place’s own, over up to five years.',
    rows.some(({ isOld }) => isOld) && 'An old figure is a week or more behind the rest.',
    rows.some(({ estimate }) => estimate !== null)
      ? `The nowcast is where the figure should settle, judging by past editions; its range ${band}.`
      : `There is no nowcast until the editions of four ${measure.step}s in a row show how late reports arrive.`,
    !measure.isLevel &&
      rows.every(({ per_100k }) => per_100k === null) &&
      'There are no rates, for want of populations.',
    'Each small curve has its own scale.',
  ];
  return sentences.filter(Boolean).join(' ');
}
