import { groupBy } from '../../core/collections.js';
import { isLive } from '../../core/live.js';
import { counted, grouped } from '../../core/wording.js';
import type { Snapshot } from '../../sink/reading/snapshot.js';

interface PlaceTrend {
  readonly source: string;
  readonly place: string;
  readonly date: string;
  readonly is_total: number;
  readonly trend: string;
  readonly trend_pct: number | null;
  readonly reason: string | null;
}

function describeTotal({ place, date, trend, trend_pct, reason }: PlaceTrend): string {
  if (trend === 'old') return `${place} has no figure since ${date}`;
  if (trend === 'unclear') return `the trend of ${place} is unclear (${reason})`;
  const pace = trend === 'rising' || trend === 'falling' ? ` by ${Math.abs(Math.round(trend_pct ?? 0))}% a week` : '';
  return `${place} is ${trend === 'zero' ? 'at 0' : trend}${pace} on ${date}`;
}

/** A line for each live source: the trend of its total, and how many of its places are rising. */
export function trendLines(snapshot: Snapshot): string[] {
  const rows = snapshot.all<PlaceTrend>(
    'SELECT * FROM outlook JOIN place USING (source, place) ORDER BY source, estimate DESC',
  );
  return [...groupBy(rows, ({ source }) => source)].flatMap(([source, own]) => {
    // Of nested totals, the largest. A source of one place is its own total.
    const total = own.find(({ is_total }) => is_total || own.length === 1);
    const places = own.filter((row) => !row.is_total && row !== total);
    const rising = places.filter(({ trend }) => trend === 'rising').length;
    const parts = [
      total && describeTotal(total),
      places.length > 0 && `rising in ${grouped(rising)} of ${counted(places.length, 'place')}`,
    ];
    return isLive(source) ? [`${source}: ${parts.filter(Boolean).join('; ')}`] : [];
  });
}
