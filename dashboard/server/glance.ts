import { dateOf, dayOf, type Span } from '../../core/calendar.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { Glance, SourceSummary } from '../api-types.js';
import { type Combined, medianOfPlaces, sumOfPlaces } from './combined-places.js';
import { type OutlookRow, outlookOf, outlooksOf } from './outlooks.js';
import { spanShown } from './series-facts.js';

/** A year, and the week that it began with. */
const WEEKS_SHOWN = 53;

type Headline = Omit<Glance, 'source' | 'places' | 'rising'>;

/** Each series in one figure. */
export function glancesOf(snapshot: Snapshot, sources: readonly SourceSummary[]): Glance[] {
  return sources.flatMap((summary): Glance | [] => {
    const { source, is_series, is_level } = summary;
    const span = is_series ? spanShown(snapshot, source) : undefined;
    if (!span) return [];
    const all = snapshot.all<{ place: string; is_total: number }>(
      'SELECT place, is_total FROM place WHERE source = ?',
      [source],
    );
    if (all.length === 0) return [];
    const parts = all.filter(({ is_total }) => !is_total);
    const outlooks = outlooksOf(snapshot, source);
    // Totals can lie within each other, as regions do within a nation, so the one with the most is the whole.
    const [whole] = all
      .filter(({ is_total }) => is_total || all.length === 1)
      .map(({ place }) => ofPlace(snapshot, source, place, span, outlooks.get(place)))
      .sort((one, other) => weightOf(other) - weightOf(one));
    const combine = is_level ? medianOfPlaces : sumOfPlaces;
    const rising = parts.filter(({ place }) => outlooks.get(place)?.trend === 'rising').length;
    return {
      ...{ source, places: parts.length, rising: outlooks.size > 0 ? rising : null },
      ...(whole ??
        ofCombined(combine(snapshot, { summary, span, places: parts.length, outlooks: [...outlooks.values()] }), span)),
    };
  });
}

const weightOf = ({ recent }: Headline): number => recent.reduce<number>((sum, value) => sum + (value ?? 0), 0);

/** From the first that has a value. */
function lastYear(weeks: ReadonlyArray<number | null>): Array<number | null> {
  const shown = weeks.slice(-WEEKS_SHOWN);
  return shown.slice(shown.findIndex((value) => value !== null));
}

function ofPlace(snapshot: Snapshot, source: string, place: string, span: Span, outlook?: OutlookRow): Headline {
  const lastDay = outlook ? dayOf(outlook.date) : span.lastDay;
  const rows = snapshot.all<{ date: string; week_value: number }>(
    'SELECT date, week_value FROM incidence WHERE source = ? AND place = ? AND date BETWEEN ? AND ? ORDER BY date',
    [source, place, dateOf(lastDay - 7 * WEEKS_SHOWN), dateOf(lastDay)],
  );
  const { date = dateOf(lastDay), week_value = null } = rows.at(-1) ?? {};
  const weeks: Array<number | null> = Array(WEEKS_SHOWN).fill(null);
  // The last row of each week stands for it.
  for (const row of rows) weeks[WEEKS_SHOWN - 1 - Math.floor((dayOf(date) - dayOf(row.date)) / 7)] = row.week_value;
  const estimate = outlook?.estimate ?? null;
  return {
    basis: 'place',
    label: place,
    date,
    week_value,
    estimate,
    recent: lastYear(weeks),
    ...outlookOf(outlook),
  };
}

function ofCombined({ weeks, ...combined }: Combined, span: Span): Headline {
  return {
    ...combined,
    date: dateOf(span.lastDay),
    week_value: weeks.at(-1) ?? null,
    recent: lastYear(weeks),
  };
}
