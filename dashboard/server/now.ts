import { dateOf, dayOf } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import { stepsOf } from '../../core/series.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { Now, PlaceNow } from '../api-types.js';
import { inWeekTo, type NowcastRow, withLateReports } from '../late-reports.js';
import { type Combined, sumOfPlaces } from './combined-places.js';
import { outlookOf, outlooksOf } from './outlooks.js';
import { type PlaceWeeks, RECENT_WEEKS, recentWeeks, type Week } from './recent-weeks.js';
import { seriesNamed, spanShown } from './series-facts.js';

const NO_NOWCAST = { estimate: null, low: null, high: null, estimate_growth_pct: null };
const NO_WEEK = { date: null, week_value: null, per_100k: null, growth_pct: null, week_before: null };

const weeksBefore = (date: string, weeks: number): string => dateOf(dayOf(date) - 7 * weeks);

/** Each place's latest week, beside the weeks before it, its nowcast and its outlook. */
export function nowOf(snapshot: Snapshot, source: string): Now {
  const { is_level, cadence } = seriesNamed(snapshot, source);
  const span = spanShown(snapshot, source);
  if (!span) return { date: null, places: [], sum: null };
  const places = snapshot.all<{ place: string; is_total: number }>(
    'SELECT place, is_total FROM place WHERE source = ? ORDER BY place',
    [source],
  );
  const stepDays = stepsOf({ cadence }).days;
  const weeks = recentWeeks(snapshot, { source, places: places.map(({ place }) => place), ...span, stepDays });
  const nowcasts = groupBy(
    snapshot.all<NowcastRow>('SELECT place, date, reported, estimate, low, high FROM nowcast WHERE source = ?', [
      source,
    ]),
    (row) => row.place,
  );
  const outlooks = outlooksOf(snapshot, source);
  const date = dateOf(span.lastDay);
  const needsSum = !is_level && places.length > 1 && places.every(({ is_total }) => !is_total);
  const subject = {
    summary: { source, cadence, is_level },
    span,
    places: places.length,
    outlooks: [...outlooks.values()],
  };
  return {
    date,
    sum: needsSum ? sumRow(sumOfPlaces(snapshot, subject), date) : null,
    places: places.map(({ place, is_total }): PlaceNow => {
      const { last, recent: own } = weeks.get(place) as PlaceWeeks;
      const recent = own.map((row) => row?.week_value ?? null);
      const outlook = outlookOf(outlooks.get(place));
      if (!last) return { place, is_total, ...NO_WEEK, ...NO_NOWCAST, ...outlook, recent };
      const week_before = weekBefore(last, own);
      const nowcast = own.at(-1) ? (nowcasts.get(place) ?? []) : [];
      return {
        ...last,
        is_total,
        week_before,
        ...nowcastOf(last, week_before, nowcast, is_level === 1),
        ...outlook,
        recent,
      };
    }),
  };
}

function sumRow({ label, weeks, estimate, ...outlook }: Combined, date: string): PlaceNow {
  const recent = Array.from({ length: RECENT_WEEKS }, (_, at) => weeks.at(at - RECENT_WEEKS) ?? null);
  const [week_before, week_value] = recent.slice(-2);
  const growth_pct =
    week_value !== null && week_before !== null && week_before > 0 ? 100 * (week_value / week_before - 1) : null;
  const figures = { date, week_value, week_before, growth_pct, estimate, recent };
  return { place: label, is_total: 1, ...NO_WEEK, ...NO_NOWCAST, ...figures, ...outlookOf(outlook) };
}

/** The day a week earlier may have no row, and its figure is then worked back from the growth. */
function weekBefore({ date, week_value, growth_pct }: Week, own: PlaceWeeks['recent']): number | null {
  const before = weeksBefore(date, 1);
  const implied = growth_pct === null || growth_pct === -100 ? null : week_value / (1 + growth_pct / 100);
  return own.find((row) => row?.date === before)?.week_value ?? implied;
}

function nowcastOf(
  { date, week_value }: Week,
  week_before: number | null,
  rows: readonly NowcastRow[],
  isLevel: boolean,
): Pick<PlaceNow, keyof typeof NO_NOWCAST> {
  if (rows.length === 0) return NO_NOWCAST;
  const [now, before] = [week_value, week_before ?? 0].map((figure, weeks) => {
    const days = rows.filter(inWeekTo(weeksBefore(date, weeks)));
    return withLateReports(figure, days, isLevel ? days.length : 1);
  });
  const hasGrowth = week_before !== null && before.estimate > 0;
  return { ...now, estimate_growth_pct: hasGrowth ? 100 * (now.estimate / before.estimate - 1) : null };
}
