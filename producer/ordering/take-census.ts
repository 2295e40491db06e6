import { setImmediate } from 'node:timers/promises';
import { type Day, dateOf } from '../../core/calendar.js';
import { counted, grouped } from '../../core/wording.js';
import type { KeyDraft } from '../interpreting/row-collector.js';
import { MAX_FILLED_ZEROS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { Conflicts } from './conflicts.js';
import { DayShaper, type Shaping } from './day-shaper.js';

/** Counting pauses after so many rows, so that the event loop can run. */
const ROWS_PER_STRETCH = 500_000;

/** What an edition will send, which its header must say beforehand. */
export interface Census {
  readonly rows: number;
  /** The days to shape. Some may give no row. */
  readonly allDays: readonly Day[];
  readonly days: readonly Day[];
  readonly keys: readonly KeyDraft[];
  readonly conflicts: Conflicts;
}

/** Counts the rows that sums, repeats, running totals and zeros will leave, by working through every day once. */
export async function takeCensus(shaping: Shaping, location: string, signal: AbortSignal): Promise<Census> {
  const { rows, rules, timeline } = shaping;
  const shaper = new DayShaper(shaping);
  const allDays = rules.fillsZeros ? timeline.everyDay() : timeline.days;
  const conflicts = new Conflicts(allDays.length);
  if (shaper.keepsEveryRow) return { rows: rows.added, allDays, days: allDays, keys: rows.keys, conflicts };

  const hasRow = new Uint8Array(rows.keys.length);
  const days: Day[] = [];
  let [count, zeros, pausedAt] = [0, 0, 0];
  for (const day of allDays) {
    const shaped = shaper.shape(day);
    const { keys } = shaped.sent;
    for (let row = 0; row < keys.length; row++) hasRow[keys[row]] = 1;
    if (keys.length > 0) days.push(day);
    conflicts.add(shaped);
    count += keys.length;
    zeros += shaped.filledZeros;
    if (zeros > MAX_FILLED_ZEROS) throw new Refusal(location, tooManyZeros(rows.keys.length, allDays));
    if (count - pausedAt < ROWS_PER_STRETCH) continue;
    pausedAt = count;
    await setImmediate();
    signal.throwIfAborted();
  }
  return { rows: count, allDays, days, keys: rows.keys.filter(({ index }) => hasRow[index] === 1), conflicts };
}

function tooManyZeros(places: number, days: readonly Day[]): string {
  const span = `from ${dateOf(days[0])} to ${dateOf(days[days.length - 1])}`;
  return (
    `filling in zeros, as --fill-zeros and --count do, would add over ${grouped(MAX_FILLED_ZEROS)} rows for ` +
    `${counted(places, 'place')} ${span}. Choose a coarser --place, or leave out a stray date with --where`
  );
}
