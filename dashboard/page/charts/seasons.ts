import * as Plot from '@observablehq/plot';
import { groupBy } from '../../../core/collections.js';
import { seriesColour } from '../dom.js';
import type { Measure } from '../measure.js';
import { type DailyRow, describeRow } from './curves.js';
import { withEndLabels } from './end-labels.js';
import { lineChartHeight, pointerMarks, strongLine, XY } from './lines.js';
import { plot, TIME_CHART_MARGINS, valueScale } from './plot.js';

/** The seasons beyond these are grey, and share one name. */
const NAMED_SEASONS = 6;

/** Each year of a place's curve on the same twelve months. `firstMonth` counts from 0. */
export function seasons(rows: readonly DailyRow[], firstMonth: number, width: number, measure: Measure): Element {
  const startOf = (year: number): number => Date.UTC(year, firstMonth);
  const all = rows.map((row) => {
    const date = new Date(row.date);
    const year = date.getUTCFullYear() - (date.getUTCMonth() < firstMonth ? 1 : 0);
    const season = firstMonth === 0 ? String(year) : `${year}–${String(year + 1).slice(-2)}`;
    return { row, season, time: new Date(startOf(2001) + date.getTime() - startOf(year)), y: measure.curveValue(row) };
  });
  const lines = [...groupBy(all, (point) => point.season)].reverse().map(([name, points], age) => ({
    name,
    points,
    colour: age === 0 ? 'var(--text)' : seriesColour(age < NAMED_SEASONS ? age - 1 : 9),
    value: points.at(-1)?.y,
  }));
  const ends = lines
    .slice(0, NAMED_SEASONS + 1)
    .map((end, age) => (age < NAMED_SEASONS ? end : { ...end, name: 'Earlier' }));
  const styled = lines.map(({ name, points, colour }, age) =>
    strongLine(points, {
      stroke: colour,
      strokeWidth: age === 0 ? 3 : 1.6,
      strokeOpacity: age < NAMED_SEASONS ? 1 : 0.4,
      ariaLabel: () => `Season ${name}`,
    }),
  );
  return withEndLabels(ends, width, (marginRight) =>
    plot({
      ...{ width, height: lineChartHeight(width), ...TIME_CHART_MARGINS, marginRight },
      x: {
        type: 'utc',
        label: null,
        domain: [startOf(2001), startOf(2002)],
        ticks: Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2001, firstMonth + month))).filter(
          (_, month) => width > 560 || month % 2 === 0,
        ),
        tickFormat: '%b',
      },
      y: valueScale(measure.rate),
      marks: [
        Plot.ruleY([0], { strokeOpacity: 0.4 }),
        styled.reverse(),
        Plot.dot(all.slice(-1), { ...XY, fill: lines[0].colour, r: 4 }),
        pointerMarks(all, ({ row }) => describeRow(row, measure)),
      ],
    }),
  );
}
