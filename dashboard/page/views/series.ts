import { dayOf } from '../../../core/calendar.js';
import type { PlaceList } from '../../api-types.js';
import { getJson, getTable } from '../api.js';
import { bars } from '../charts/bars.js';
import { curves, type DailyRow } from '../charts/curves.js';
import { controls, dayPicker, placePicker } from '../controls.js';
import { figure } from '../figure.js';
import { formatDay, formatPercent } from '../format.js';
import { allSelected, selected } from '../selection.js';
import { unitOf } from '../sources.js';
import { choose, chooseSource } from './choices.js';
import { noSeries, seriesSources, type View } from './view.js';

type Increase = { place: string; rank: number; increase_pct: number };

/** Ties all stay in the table, and on a quiet day there can be hundreds. */
const MAX_BARS = 20;

export const series: View = {
  name: 'series',
  title: 'Series',
  summary: 'Daily values and their 7-day average, and where that average rose fastest.',
  isLive: true,
  async render(overview) {
    const sources = seriesSources(overview);
    if (sources.length === 0) return noSeries(overview);
    const { value: source, control: sourceControl } = chooseSource(sources);
    const { first_date, last_date } = overview.sources.find((one) => one.source === source) ?? {};
    const unit = unitOf(source);
    const scale = choose('scale', 'Scale', ['linear', 'log']);

    const list = await getJson<PlaceList>('places', { source });
    const asked = [...new Set(allSelected('place'))];
    const places = asked.length > 0 ? asked.filter((place) => list.places.includes(place)) : list.highest.toSorted();
    const askedDay = selected('day') ?? '';
    const day = Number.isNaN(dayOf(askedDay)) ? (list.latest_date ?? last_date ?? '') : askedDay;
    const [daily, increases] = await Promise.all([
      getTable<DailyRow>('moving_average', { source, place: places.length > 0 ? places : '' }),
      getTable<Increase>('top_increase', { source, date: day }),
    ]);
    const tied = increases.rows.length - MAX_BARS;

    return [
      controls('series-controls', sourceControl, scale.control, ...placePicker(list.places, places)),
      figure(overview, {
        id: 'daily',
        title: `Daily ${unit === 'units' ? 'values' : unit}`,
        note: 'The strong line is the average over 7 calendar days; the faint one is each day’s reported value.',
        sources: [source],
        data: daily,
        empty: 'Add a place to see its curve.',
        draw: (rows, width) =>
          curves(
            places.map((name) => ({ name, rows: rows.filter(({ place }) => place === name) })),
            { width, unit, isLog: scale.value === 'log', lastDate: last_date },
          ),
      }),
      controls('increase-controls', dayPicker('day', 'Day', day, first_date ?? '', last_date ?? '')),
      figure(overview, {
        id: 'top-increase',
        title: `Top 10 increases on ${formatDay(day)}`,
        note: `The rise of the 7-day average since the day before, in percent.${tied > 0 ? ` ${tied} more places tie with the last.` : ''}`,
        sources: [source],
        data: increases,
        empty: 'No place has an increase on this day: that takes a positive average on the day before.',
        draw: (rows, width) =>
          bars(
            rows
              .slice(0, MAX_BARS)
              .map(({ place, rank, increase_pct }) => ({ label: `${rank}. ${place}`, value: increase_pct })),
            { width, unit: 'since the day before', format: formatPercent },
          ),
      }),
    ];
  },
};
