import * as Plot from '@observablehq/plot';
import { formatDay, formatNumber, openNote } from '../format.js';
import { plot, TIME_CHART_MARGINS, timeScale, valueScale } from './plot.js';

export interface WeekRange {
  readonly week: string;
  readonly mean: number;
  readonly min: number;
  readonly max: number;
  readonly closed: number;
}

/** Weekly means in the band from their lowest day to their highest. An open week is dashed, and ends in a ring. */
export function band(
  weeks: readonly WeekRange[],
  options: { width: number; unit: string; colour: string; shared: readonly number[]; extent: readonly string[] },
): Element {
  const { width, unit, colour, shared, extent } = options;
  const mean = { x: (one: WeekRange) => new Date(one.week), y: 'mean' };
  const closed = weeks.filter((one) => one.closed === 1);
  const open = weeks.filter((one) => one.closed === 0);
  const describe = (one: WeekRange): string =>
    `Week of ${formatDay(one.week)}${openNote(one.closed)}\nMean ${formatNumber(one.mean)} ${unit} a day\n` +
    `From ${formatNumber(one.min)} to ${formatNumber(one.max)}`;
  return plot({
    width,
    height: 230,
    ...TIME_CHART_MARGINS,
    x: timeScale(width, extent),
    y: valueScale(`${unit} per day`),
    marks: [
      // Invisible marks, which stretch the axes over the range that the panels share.
      Plot.ruleY(shared, { strokeOpacity: 0 }),
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.areaY(weeks, { x: mean.x, y1: 'min', y2: 'max', fill: colour, fillOpacity: 0.22 }),
      Plot.line(closed, { ...mean, stroke: colour, strokeWidth: 2 }),
      Plot.line([...closed.slice(-1), ...open], { ...mean, stroke: colour, strokeWidth: 2, strokeDasharray: '2 3' }),
      Plot.dot(open, { ...mean, stroke: colour, fill: 'var(--card)', r: 3.5, ariaLabel: describe }),
      Plot.tip(weeks, Plot.pointerX({ ...mean, title: describe })),
    ],
  });
}
