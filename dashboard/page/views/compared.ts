import type { DailyRow } from '../charts/curves.js';
import type { Comparison } from '../charts/differences.js';

type ComparedDay = Comparison & Readonly<Record<'difference' | 'average_before' | 'average_after', number | null>>;

/** One place's rows in two editions, side by side. */
export function compared(earlier: readonly DailyRow[], later: readonly DailyRow[]): ComparedDay[] {
  const [olds, news] = [earlier, later].map((rows) => new Map(rows.map((row) => [row.date, row])));
  return [...new Set([...olds.keys(), ...news.keys()])].sort().map((date) => {
    const [old, fresh] = [olds.get(date), news.get(date)];
    return {
      date,
      before: old?.value ?? null,
      after: fresh?.value ?? null,
      difference: old && fresh ? fresh.value - old.value : null,
      average_before: old?.average ?? null,
      average_after: fresh?.average ?? null,
    };
  });
}
