import { dayOf } from '../../../core/calendar.js';
import type { Overview, PlaceList } from '../../api-types.js';
import type { NowcastRow } from '../../late-reports.js';
import { type Dataset, getJson, getTable, localDataset } from '../api.js';
import { type Curve, curves, type DailyRow } from '../charts/curves.js';
import { seasons } from '../charts/seasons.js';
import { controls, placePicker } from '../controls.js';
import { seriesColour } from '../dom.js';
import { figure } from '../figure.js';
import { capitalised } from '../format.js';
import { Measure } from '../measure.js';
import { allSelected } from '../selection.js';
import { choose, chooseSwitch } from './choices.js';
import { between, curveNowcast, perHead } from './place-curves.js';
import { seriesView } from './series-view.js';
import { chooseRange, selectRange } from './time-range.js';
import { topIncreases } from './top-increases.js';

const FIRST_MONTHS: Readonly<Record<string, number>> = { july: 6, january: 0 };

export const series = seriesView({
  name: 'series',
  title: 'Series',
  summary: 'Places side by side over time, one season against another, and the fastest rises.',
  async render(overview, { summary, value: source, control: sourceControl }) {
    const list = await getJson<PlaceList>('places', { source });
    const asked = [...new Set(allSelected('place'))];
    const places = asked.length > 0 ? asked.filter((place) => list.places.includes(place)) : list.highest.toSorted();
    const filter = { source, place: places.length > 0 ? places : '' };
    const [daily, nowcast, facts, increases] = await Promise.all([
      getTable<DailyRow>('moving_average', filter),
      getTable<NowcastRow>('nowcast', filter),
      getTable<{ place: string; population: number | null }>('place', filter),
      topIncreases(overview, summary, list.latest_date),
    ]);

    const canBePerHead = summary.has_population && !summary.is_level;
    const per = chooseSwitch('per', 'Measure', canBePerHead ? { '': 'Count', '100k': 'Per 100,000' } : { '': 'Count' });
    const scale = chooseSwitch('scale', 'Scale', { linear: 'Linear', log: 'Log' });
    const range = chooseRange(summary.first_date ?? '', summary.last_date ?? '');
    const isPerHead = per.value !== '';
    const measure = new Measure(summary, isPerHead);
    const whole = places.flatMap((name, index): Curve[] => {
      const isOwn = ({ place }: { place: string }): boolean => place === name;
      const rows = daily.rows.filter(isOwn);
      const curve = { name, colour: seriesColour(index), rows };
      const withNowcast = { ...curve, nowcast: curveNowcast(rows, nowcast.rows.filter(isOwn), measure) };
      const population = facts.rows.find(isOwn)?.population;
      if (!isPerHead) return [withNowcast];
      return population ? [perHead(withNowcast, population)] : [];
    });
    const shown = whole.map((curve) => between(curve, range.from, range.to));
    const leftOut = places.filter((place) => !whole.some(({ name }) => name === place));

    return [
      controls('series-controls', sourceControl, ...placePicker(list.places, places)),
      controls('chart-controls', canBePerHead && per.control, scale.control, ...range.controls),
      figure(overview, {
        id: 'daily',
        title: measure.title,
        note: noteOn(shown, leftOut, measure),
        sources: [source],
        data: range.isWhole && !isPerHead ? daily : datasetOf(shown, isPerHead),
        empty: places.length > 0 ? 'There is nothing to draw in this time range.' : 'Add a place to see its curve.',
        draw: (_, width) =>
          curves(shown, {
            ...{ width, measure, isLog: scale.value === 'log', onRange: selectRange },
            extent: range.isWhole ? [range.to] : [range.from, range.to],
          }),
      }),
      ...seasonBlocks(overview, source, whole, measure, isPerHead),
      ...increases,
    ];
  },
});

function noteOn(shown: readonly Curve[], leftOut: readonly string[], measure: Measure): string {
  const sentences = [
    measure.isWeekly
      ? 'Each week’s value, as reported.'
      : 'The strong line is the average over 7 calendar days; the faint one is each day’s reported value.',
    shown.some(({ nowcast }) => nowcast?.length) &&
      `The dotted end is the nowcast: where late reports should take it, within ${measure.isWeekly ? 'an 80% band' : 'the 80% bands of its days'}.`,
    leftOut.length > 0 && `Left out, for want of a population: ${leftOut.join('; ')}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

function datasetOf(shown: readonly Curve[], isPerHead: boolean): Dataset<DailyRow> {
  const rows = shown.flatMap((curve) => curve.rows);
  const data = localDataset(rows, ['place', 'date', 'value', 'average']);
  const columns = ['place', 'date', 'value_per_100k', 'average_per_100k'];
  return isPerHead ? { rows, raw: { ...data.raw, columns } } : data;
}

/** Seasons can be laid over each other only for a curve of over a year. */
function seasonBlocks(
  overview: Overview,
  source: string,
  all: readonly Curve[],
  measure: Measure,
  isPerHead: boolean,
): HTMLElement[] {
  const long = all.filter(
    ({ rows }) => rows.length > 0 && dayOf(rows[rows.length - 1].date) - dayOf(rows[0].date) > 365,
  );
  if (long.length === 0) return [];
  const names = long.map(({ name }) => name);
  const place = choose('seasons', 'Seasons of', names);
  const start = choose('season_start', 'A season starts in', Object.keys(FIRST_MONTHS), capitalised);
  return [
    controls('season-controls', place.control, start.control),
    figure(overview, {
      id: 'seasons',
      title: `${place.value}, season by season`,
      note: `${measure.title}${measure.isWeekly ? '' : ', as a 7-day average'}. The strongest line is the latest season.`,
      sources: [source],
      data: datasetOf([long[names.indexOf(place.value)]], isPerHead),
      draw: (rows, width) => seasons(rows, FIRST_MONTHS[start.value], width, measure),
    }),
  ];
}
