import { median, sum } from 'simple-statistics';
import { type Day, dateOf, dayOf, type Span } from '../../core/calendar.js';
import { groupBy } from '../../core/collections.js';
import { counted, grouped } from '../../core/wording.js';
import { isUnreported } from '../../processor/nowcast/unreported.js';
import { percentileOf, TREND_WEEKS, trendOf, unclear } from '../../processor/statistics/trend.js';
import { dailySums } from '../../sink/reading/daily-sums.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { Glance, Outlook, SeriesFacts } from '../api-types.js';
import { inWeekTo, type NowcastRow, withLateReports } from '../late-reports.js';
import { type OutlookRow, outlookOf } from './outlooks.js';
import { LISTED } from './recent-weeks.js';

// One curve for a source that has no total place, judged by the rule that `outlook` applies to a place.

/** Five years, which is as far back as a percentile looks. */
const WEEKS_KEPT = 261;
/** Places that have yet to report may hold this share of the week before. Any more could pass for a fall. */
const MAX_MISSING_SHARE = 0.05;

export interface Combined extends Outlook, Pick<Glance, 'basis' | 'label' | 'estimate'> {
  /** As reported, oldest first, up to the source's last date. */
  readonly weeks: ReadonlyArray<number | null>;
}

interface Subject {
  readonly summary: Pick<SeriesFacts, 'cadence' | 'is_level'> & { readonly source: string };
  readonly span: Span;
  readonly places: number;
  readonly outlooks: readonly OutlookRow[];
}

/** The last day of each whole week, oldest first. */
function weekEnds({ summary, span: { firstDay, lastDay } }: Subject): Day[] {
  const days = Array.from({ length: WEEKS_KEPT }, (_, at) => lastDay - 7 * (WEEKS_KEPT - 1 - at));
  return days.filter((day) => day >= firstDay + (summary.cadence === 'daily' ? 6 : 0));
}

const nowcastOf = (snapshot: Snapshot, source: string): NowcastRow[] =>
  snapshot.all('SELECT place, date, reported, estimate, low, high FROM nowcast WHERE source = ?', [source]);

const labelOf = (kind: string, used: number, places: number): string =>
  `${kind} of ${used === places ? '' : `${grouped(used)} of `}its ${counted(places, 'place')}`;

function judged(weeks: Combined['weeks'], estimates: Combined['weeks'], { summary, outlooks }: Subject): Outlook {
  // An edition that has no outlook for its places gets none for their sum.
  if (outlooks.length === 0) return outlookOf();
  const [reported, estimated] = [weeks, estimates].map((all) => all.map((week) => week ?? Number.NaN).reverse());
  const percentile = percentileOf(estimated[0] ?? Number.NaN, reported);
  if (reported[0] === 0 && reported[1] === 0) return { ...outlookOf(), trend: 'zero', percentile };
  const isLevel = summary.is_level === 1;
  const isGap = (week: number): boolean => isUnreported((back) => reported[week + back], isLevel);
  if (isGap(0)) return { ...unclear('0 may mean not reported'), percentile };
  const known = estimated.slice(0, TREND_WEEKS).map((estimate, week) => (isGap(week) ? Number.NaN : estimate));
  return { ...trendOf(known, isLevel), percentile };
}

export function sumOfPlaces(snapshot: Snapshot, subject: Subject): Combined {
  const { summary, span, places, outlooks } = subject;
  const [sums, nowcast, ends] = [
    dailySums(snapshot, summary.source),
    nowcastOf(snapshot, summary.source),
    weekEnds(subject),
  ];
  const weeks = ends.map((end) => {
    const days = [0, 1, 2, 3, 4, 5, 6].flatMap((ago) => sums.get(end - ago) ?? []);
    return days.length > 0 ? sum(days) : null;
  });
  const late = groupBy(nowcast, ({ date }) => ends.length - 1 - Math.floor((span.lastDay - dayOf(date)) / 7));
  const estimates = weeks.map((week, at) =>
    week === null ? null : withLateReports(week, late.get(at) ?? []).estimate,
  );
  const outlook = judged(weeks, estimates, subject);
  const old = outlooks.filter(({ trend }) => trend === 'old');
  const missing = sum(old.map(({ date, week_value }) => (span.lastDay - dayOf(date) < 14 ? (week_value ?? 0) : 0)));
  const isInDoubt = outlook.trend !== 'rising' && missing > MAX_MISSING_SHARE * Math.abs(weeks.at(-2) ?? 0);
  return {
    ...{ basis: 'sum', label: labelOf('Sum', places - old.length, places), weeks },
    estimate: nowcast.length > 0 ? (estimates.at(-1) ?? null) : null,
    ...(isInDoubt ? { ...unclear('places are missing'), percentile: null } : outlook),
  };
}

/** Levels cannot be added. The median is of the places that report now, so that it does not move as others come and go. */
export function medianOfPlaces(snapshot: Snapshot, subject: Subject): Combined {
  const { source } = subject.summary;
  const dates = weekEnds(subject).map(dateOf);
  const rows = snapshot.all<{ place: string; date: string; week_value: number }>(
    `SELECT place, date, week_value FROM incidence WHERE source = ? AND date ${LISTED}`,
    [source, JSON.stringify(dates)],
  );
  const current = new Set(rows.flatMap(({ place, date }) => (date === dates.at(-1) ? place : [])));
  const byDate = groupBy(
    rows.filter(({ place }) => current.has(place)),
    ({ date }) => date,
  );
  const nowcasts = groupBy(nowcastOf(snapshot, source), ({ place }) => place);
  const settled = ({ place, date, week_value }: (typeof rows)[number]): number => {
    const days = nowcasts.get(place)?.filter(inWeekTo(date)) ?? [];
    return withLateReports(week_value, days, days.length).estimate;
  };
  const [weeks, estimates] = [({ week_value }: (typeof rows)[number]) => week_value, settled].map((figureOf) =>
    dates.map((date) => {
      const own = byDate.get(date) ?? [];
      // Out of season only a few places report, and their median is not that of the rest.
      return own.length > current.size / 2 ? median(own.map(figureOf)) : null;
    }),
  );
  return {
    basis: 'median',
    label: labelOf('Median', current.size, subject.places),
    weeks,
    estimate: estimates.at(-1) ?? null,
    ...judged(weeks, estimates, subject),
  };
}
