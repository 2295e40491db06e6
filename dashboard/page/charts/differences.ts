import * as Plot from '@observablehq/plot';
import { seriesColour } from '../dom.js';
import { formatDay, formatNumber } from '../format.js';
import type { DailyRow } from './curves.js';
import { plot, TIME_CHART_MARGINS, timeScale, valueScale } from './plot.js';

type Change = { readonly date: string; readonly from: number; readonly to: number };

/** A stem for each day whose value differs: revisions are often too small to see between two whole curves. */
export function differences(
  before: readonly DailyRow[],
  after: readonly DailyRow[],
  width: number,
  unit: string,
): Element {
  const values = new Map(after.map(({ date, value }) => [date, value]));
  const changes = before
    .map(({ date, value }): Change => ({ date, from: value, to: values.get(date) ?? value }))
    .filter(({ from, to }) => from !== to);
  const times = [...before, ...after].map(({ date }) => Date.parse(date)).sort((left, right) => left - right);
  const describe = ({ date, from, to }: Change): string =>
    `${formatDay(date)}: from ${formatNumber(from)} to ${formatNumber(to)} ${unit}`;
  const tip = { x: (one: Change) => new Date(one.date), y: (one: Change) => one.to - one.from };
  return plot({
    width,
    height: 200,
    ...TIME_CHART_MARGINS,
    x: { ...timeScale(width), domain: [times[0], times[times.length - 1]] },
    y: valueScale(`${unit} added`),
    marks: [
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.ruleX(changes, { ...tip, stroke: seriesColour(0) }),
      Plot.dot(changes, { ...tip, fill: seriesColour(0), r: 2.5, ariaLabel: describe }),
      Plot.tip(changes, Plot.pointerX({ ...tip, title: describe })),
    ],
  });
}
