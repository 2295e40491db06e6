import { dayOf, MS_PER_DAY } from '../../../core/calendar.js';
import { counted, grouped } from '../../../core/wording.js';
import type { Now, SourceSummary } from '../../api-types.js';
import { getJson, localDataset } from '../api.js';
import { controls, searchBox, switches } from '../controls.js';
import { el } from '../dom.js';
import { downloads } from '../downloads.js';
import { capitalised, folded, formatDuration } from '../format.js';
import { Measure, SMALL_COUNT } from '../measure.js';
import { select, selected, selectedOf } from '../selection.js';
import { creditFor, editionOf, titleOf } from '../sources.js';
import { growthOf, STEADY_WITHIN_PCT, TRENDS } from './growth.js';
import { type NowRow, nowColumns } from './now-columns.js';
import { nowTable, selectedSorting, sorted } from './now-table.js';
import { seriesView } from './series-view.js';

const FIRST_ROWS = 300;
/** A weekly publisher that is on time is never this far behind. */
const STALE_FROM_DAYS = 21;
const CSV_COLUMNS = [
  ...(['place', 'is_total', 'date', 'week_value', 'per_100k', 'week_before', 'growth_pct'] as const),
  ...(['estimate', 'low', 'high', 'trend'] as const),
];

export const now = seriesView({
  name: 'now',
  title: 'Now',
  summary: 'Where it is rising, how high it stands, and how far this week’s figure can be trusted.',
  async render(_overview, { summary, value: source, control }) {
    const measure = new Measure(summary);
    const answer = await getJson<Now>('now', { source });
    const lastDate = answer.date ?? summary.published_at.slice(0, 10);
    const rows = answer.places.map((place): NowRow => ({ ...place, ...growthOf(place, lastDate, measure) }));
    const columns = nowColumns(rows, measure);
    const sorting = selectedSorting(columns);
    const all = sorted(rows, sorting);
    const places = all.filter(({ is_total }) => !is_total);
    const search = folded(selected('search')?.trim() ?? '');
    const trend = selectedOf('trend', ['', ...TRENDS]);
    const found = places.filter((row) => (trend === '' || row.trend === trend) && folded(row.place).includes(search));
    const shown = selected('rows') === 'all' ? found : found.slice(0, FIRST_ROWS);
    const totals = all.filter(({ is_total }) => is_total);
    const showAll = { id: 'show-all', type: 'button' as const, onclick: () => select({ rows: 'all' }) };

    return [
      controls('now-controls', control, searchBox('search', 'Find a place', ['rows']), trendSwitches(places, trend)),
      el(
        'section',
        { id: 'now', className: 'card' },
        el('h2', {}, titleOf(summary)),
        freshness(summary, lastDate, measure),
        nowTable({ source, lastDate, columns, sorting, totals, places: shown }),
        found.length === 0 && el('p', { role: 'status' }, 'No place matches.'),
        shown.length < found.length && el('button', showAll, `Show all ${counted(found.length, 'place')}`),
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
    describe: (trend) => `${{ '': 'All', zero: 'At zero' }[trend] ?? capitalised(trend)} ${grouped(count(trend))}`,
    resets: ['rows'],
  });
}

/** Looking at the past, the data is as old as it was then. */
function freshness(summary: SourceSummary, lastDate: string, measure: Measure): HTMLElement {
  const isPast = selected('as_of') !== undefined;
  const today = Math.floor((isPast ? Date.parse(summary.published_at) : Date.now()) / MS_PER_DAY);
  const days = today - dayOf(lastDate);
  const age = days > 0 ? `${formatDuration(days)} old${isPast ? ' when published' : ''}` : 'up to date';
  return el(
    'p',
    { id: 'freshness' },
    `The ${measure.week(lastDate)}, from ${editionOf(summary)}. `,
    el('span', { className: days >= STALE_FROM_DAYS ? 'age stale' : 'age' }, capitalised(age)),
  );
}

function key(rows: readonly NowRow[], measure: Measure): string {
  const has = (doubt: string): boolean => rows.some((row) => row.doubt === doubt);
  const band = measure.isWeekly ? 'should hold it 8 times in 10' : 'joins the 80% bands of its days';
  const sentences = [
    measure.isLevel && !measure.isWeekly && 'A week’s figure is the mean of its reported days.',
    `Steady is within ${STEADY_WITHIN_PCT}% of the week before.`,
    has('small counts') && `Growth is grey and unclear where both weeks are under ${SMALL_COUNT}.`,
    has('late reports') && 'A fall is grey and unclear where the nowcast expects late reports to undo most of it.',
    rows.some(({ trend }) => trend === 'old') && 'An old figure is a week or more behind the rest.',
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
