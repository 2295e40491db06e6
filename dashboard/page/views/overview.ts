import { counted, grouped } from '../../../core/wording.js';
import type { Glance, SourceSummary } from '../../api-types.js';
import { getJson } from '../api.js';
import { sparkline } from '../charts/sparkline.js';
import { el } from '../dom.js';
import { formatNumber } from '../format.js';
import { Measure } from '../measure.js';
import { levelPhrase, trendPhrase } from '../outlook.js';
import { linkTo, queryString, selected } from '../selection.js';
import { creditFor, titleOf } from '../sources.js';
import { ageBadge } from './age-badge.js';
import { noSeries, seriesOf, type View } from './view.js';

const CURVE = { width: 380, height: 64 };

export const overview: View = {
  name: 'overview',
  title: 'Overview',
  summary: 'Every source at a glance: its last year, where it is heading, and how high that is against its own past.',
  isLive: true,
  sources: (all) => (seriesOf(all).length > 1 ? seriesOf(all) : []),
  showsOneSource: false,
  async render(all) {
    if (seriesOf(all).length === 0) return noSeries(all);
    const glances = await getJson<readonly Glance[]>('glance');
    const [live, archives] = [true, false].map((isLive) =>
      seriesOf(all).flatMap((summary) => {
        const glance = glances.find(({ source }) => source === summary.source);
        return glance && summary.is_live === isLive ? card(summary, glance) : [];
      }),
    );
    const cards = el('div', { id: 'cards', className: 'cards' }, ...live);
    if (archives.length === 0) return [cards];
    return [
      cards,
      el('h2', { id: 'archives' }, 'Archives'),
      el('div', { id: 'archive-cards', className: 'cards' }, ...archives),
    ];
  },
};

function card(summary: SourceSummary, glance: Glance): HTMLElement {
  const { source, date, basis, label, week_value, estimate, recent, trend, places, rising } = glance;
  const measure = new Measure(summary);
  const link = linkTo(queryString({ view: 'now', source, as_of: selected('as_of') }), titleOf(summary));
  link.id = `open-${source}`;
  const [reported, expected] = [formatNumber(week_value), measure.expected(estimate, week_value)];
  const fact = (label: string, content: readonly HTMLElement[], lack: string): HTMLElement =>
    el('div', {}, el('dt', {}, label), el('dd', {}, ...(content.length > 0 ? content : ['–', el('small', {}, lack)])));
  const risingPlaces =
    rising === null ? [] : [el('span', {}, grouped(rising)), el('small', {}, `of ${counted(places, 'place')}`)];
  // A total's name can be as obscure as "00+".
  const needsPrefix = basis === 'place' && places > 1 && !/^(total|all)\b/i.test(label);
  const known = recent.filter((one) => one !== null);
  const axis = [
    el('span', {}, `${counted(recent.length - 1, 'week')} earlier`),
    `peak ${formatNumber(Math.max(...known))}`,
  ];
  return el(
    'article',
    { className: `card glance ${trend ?? ''}` },
    el('h2', {}, link),
    el('p', { className: 'basis' }, `${needsPrefix ? `Total (${label})` : label}, ${measure.week(date)}`),
    el(
      'p',
      { className: 'latest' },
      el('b', {}, week_value === null ? '–' : reported),
      ` ${measure.unit}`,
      estimate !== null && expected !== reported && el('small', {}, ` (${expected} with late reports)`),
    ),
    sparkline(recent, `The last ${recent.length} weeks: ${recent.map(formatNumber).join('; ')}`, CURVE),
    el('p', { className: 'axis' }, ...(known.length > 1 ? axis : [])),
    el(
      'dl',
      {},
      fact('Trend', trendPhrase(glance, ' a week'), 'not known yet'),
      fact('Against its past', levelPhrase(glance, ' of weeks'), trend === null ? 'not known yet' : 'too short a past'),
      places > 1 && fact('Rising in', risingPlaces, 'not known yet'),
    ),
    el('div', { className: 'credit' }, ageBadge(summary, date), creditFor([summary])),
  );
}
