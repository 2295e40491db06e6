import { counted, grouped, listed } from '../../core/wording.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';
import type { Changes } from './keyed-result.js';
import type { WatchedRow } from './message.js';
import { figure, label, labelsOf, ROWS_SHOWN } from './text.js';

interface PlaceOutlook {
  readonly place: string;
  readonly date: string;
  readonly week_value: number | null;
  readonly estimate: number | null;
  readonly trend: string;
  readonly trend_pct: number | null;
  readonly is_total: number;
}

/** The largest places first: by their counts or, since a rate says nothing of size, by their populations. */
const OUTLOOK = `
  SELECT o.*, p.is_total FROM outlook o JOIN place p USING (source, place) WHERE source = @source
  ORDER BY iif(@isLevel, p.population, 0) DESC, o.estimate DESC, place`;

const TREND_WORDS: Readonly<Record<string, string>> = { unclear: 'no clear trend', zero: 'as in the week before' };

function describe({ place, date, week_value, estimate, trend, trend_pct }: PlaceOutlook, units = ''): string {
  if (trend === 'old' || estimate === null)
    return `${label(place)}: no figure ${trend === 'old' ? `since ${date}` : 'for a whole week yet'}`;
  const amount = estimate === week_value ? figure(estimate) : `about ${figure(Number(estimate.toPrecision(3)))}`;
  const pace =
    trend === 'rising' || trend === 'falling' ? ` ${grouped(Math.abs(Math.round(trend_pct ?? 0)))}% a week` : '';
  return `${label(place)}: ${amount}${units && ` ${units}`}, ${TREND_WORDS[trend] ?? trend}${pace}`;
}

/** The text of the default watch. For each source it leads with the total, and then the largest places that began to rise. */
export function describeRises(snapshot: Snapshot, { added, removed }: Changes, isFirst: boolean): string[] {
  const sources = [...new Set([...added, ...removed].map(({ source }) => String(source)))];
  // Only a first message tells of several sources, and they share its length.
  const limit = Math.max(2, Math.floor(ROWS_SHOWN / sources.length));
  return sources.flatMap((source, at) => {
    const { heading, unit, isLevel } = labelsOf(snapshot, source);
    const all = snapshot.all<PlaceOutlook>(OUTLOOK, { source, isLevel: Number(isLevel) });
    const total = all.find(({ is_total }) => is_total || all.length === 1);
    const places = all.filter((row) => row !== total);
    const namesIn = (rows: readonly WatchedRow[]): Set<unknown> =>
      new Set(rows.flatMap((row) => (row.source === source ? row.place : [])));
    const [joining, leaving] = [namesIn(added), namesIn(removed)];
    // A first message also has places that are in a lull, and those come last.
    const started = places
      .filter(({ place }) => joining.has(place))
      .sort((a, b) => Number(b.trend === 'rising') - Number(a.trend === 'rising'));
    // A place that the edition lacks has no outlook.
    const stopped = [
      ...new Set([...all.map(({ place }) => place).filter((place) => leaving.has(place)), ...leaving]),
    ] as string[];
    const units = isLevel ? (unit ?? '') : `${unit ?? 'cases'} a week`;

    const date =
      all
        .map((row) => row.date)
        .sort()
        .at(-1) ?? '';
    const rising = places.filter(({ trend, is_total }) => trend === 'rising' && !is_total).length;
    return [
      at > 0 && '',
      `${heading}${date && `, week to ${date}`}`,
      total && `${describe(total, units)}${joining.has(total.place) && !isFirst ? '. This rise is new' : ''}`,
      started.length > 0 && `${isFirst ? 'Rising lately' : 'Started rising'} in ${counted(started.length, 'place')}:`,
      ...started.slice(0, limit).map((row, index) => `• ${describe(row, total || index > 0 ? '' : units)}`),
      started.length > limit && `and ${grouped(started.length - limit)} more`,
      stopped.length > 0 &&
        `No longer rising: ${listed(
          stopped.map((place) => label(place)),
          3,
        )}`,
      !isFirst &&
        places.length > 1 &&
        `Rising this week in ${grouped(rising)} of ${counted(places.filter((row) => !row.is_total).length, 'place')}`,
    ].filter((line) => typeof line === 'string');
  });
}
