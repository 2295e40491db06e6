import { dateOf, dayOf } from '../../../core/calendar.js';
import type { Overview, SourceSummary } from '../../api-types.js';
import { getRows } from '../api.js';
import { type Bar, bars } from '../charts/bars.js';
import { controls, dayPicker } from '../controls.js';
import { seriesColour } from '../dom.js';
import { figure } from '../figure.js';
import { formatNumber, formatPercent } from '../format.js';
import { Measure, SMALL_COUNT } from '../measure.js';
import { selectedDate } from '../selection.js';

type Rise = { place: string; rank: number; increase_pct: number; from: number | null; to: number | null };

/** Ties all stay in the table, and on a quiet day there can be hundreds. */
const MAX_BARS = 20;

/** The rises of one day or week, each with the figure that it starts from, and the control that picks the day. */
export async function topIncreases(
  overview: Overview,
  summary: SourceSummary,
  latestDate: string | null,
): Promise<HTMLElement[]> {
  const { source, first_date, last_date } = summary;
  const measure = new Measure(summary);
  const { stepDays, step } = measure;
  const last = latestDate ?? last_date ?? '';
  // Any day of a week picks that week.
  const day = dayOf(last) - stepDays * Math.floor((dayOf(last) - dayOf(selectedDate('day') ?? last)) / stepDays);
  const date = dateOf(day);
  const data = await getRows<Rise>('rises', { source, date });
  const rises = data.rows;

  const isSmall = ({ from, to }: Rise): boolean =>
    measure.isSmall(...[from, to].map((one) => ((one ?? 0) * 7) / stepDays));
  const barOf = (rise: Rise): Bar => ({
    label: `${rise.rank}. ${rise.place}`,
    value: rise.increase_pct,
    colour: seriesColour(isSmall(rise) ? 9 : 0),
    aside: `from ${formatNumber(rise.from)}`,
    detail: `From ${formatNumber(rise.from)} to ${formatNumber(rise.to)} ${measure.rate}`,
  });
  const sentences = [
    `The rise of the ${measure.isWeekly ? 'value' : '7-day average'} since the ${step} before, in percent, and the figure that it starts from (${measure.rate}).`,
    rises.slice(0, MAX_BARS).some(isSmall) && `Grey rises rest on fewer than ${SMALL_COUNT} a week.`,
    rises.some((rise) => rise.increase_pct <= 0) &&
      'Fewer than 10 places rose, so those that held or fell least follow.',
    rises.length > MAX_BARS && `${rises.length - MAX_BARS} more places tie with the last.`,
  ];
  const picked = selectedDate('day') ?? date;
  return [
    controls(
      'increase-controls',
      dayPicker('day', measure.isWeekly ? 'Week' : 'Day', picked, first_date ?? '', last_date ?? ''),
    ),
    figure(overview, {
      id: 'top-increase',
      title: `Top 10 increases ${measure.isWeekly ? 'in the' : 'on'} ${measure.period(date)}`,
      note: sentences.filter(Boolean).join(' '),
      sources: [source],
      data,
      empty: `No place has an increase then: that takes a positive figure the ${step} before.`,
      draw: (rows, width) =>
        bars(rows.slice(0, MAX_BARS).map(barOf), { width, unit: `since the ${step} before`, format: formatPercent }),
    }),
  ];
}
