import { type Day, type Span, weekAround } from '../../core/calendar.js';

/** Fewer cases are reported around the weekend. From Monday. */
const WEEKDAY_FACTORS = [0.8, 1, 1.1, 1.15, 1.15, 1, 0.8];

export function daysOf({ firstDay, lastDay }: Span): Day[] {
  return Array.from({ length: lastDay - firstDay + 1 }, (_, index) => firstDay + index);
}

export function reported(expected: number, day: Day, random: () => number): number {
  return Math.round(expected * WEEKDAY_FACTORS[day - weekAround(day).firstDay] * (0.85 + 0.3 * random()));
}

/** A count for each day: a few waves of random timing, width and height, with reporting noise. */
export function epidemicCurve(span: Span, peak: number, random: () => number): number[] {
  const length = span.lastDay - span.firstDay;
  const waves = [0.2, 0.55, 0.9].map((share) => ({
    centre: length * (share + 0.25 * (random() - 0.5)),
    width: length * (0.04 + 0.06 * random()),
    height: peak * share * (0.3 + random()),
  }));
  return daysOf(span).map((day, index) => {
    const level = waves.reduce(
      (sum, { centre, width, height }) => sum + height / Math.cosh((index - centre) / width) ** 2,
      0,
    );
    return reported(level, day, random);
  });
}

export function runningTotals(counts: readonly number[]): number[] {
  let total = 0;
  return counts.map((count) => {
    total += count;
    return total;
  });
}

export function csvText(rows: ReadonlyArray<ReadonlyArray<string | number>>): string {
  const quoted = (cell: string | number): string => (String(cell).includes(',') ? `"${cell}"` : String(cell));
  return `${rows.map((row) => row.map(quoted).join(',')).join('\n')}\n`;
}
