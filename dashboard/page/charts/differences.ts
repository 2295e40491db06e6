import * as Plot from '@observablehq/plot';
import { seriesColour } from '../dom.js';
import { capitalised, formatExactly } from '../format.js';
import type { Measure } from '../measure.js';
import { plot, TIME_CHART_MARGINS, timeScale, valueScale } from './plot.js';

export type Comparison = { readonly date: string; readonly before: number | null; readonly after: number | null };

/** A stem for each day whose value differs: revisions are often too small to see between two whole curves. */
export function differences(days: readonly Comparison[], width: number, measure: Measure): Element {
  const changes = days.flatMap(({ date, before, after }) =>
    before === null || after === null || before === after ? [] : [{ date, from: before, to: after }],
  );
  type Change = (typeof changes)[number];
  const describe = ({ date, from, to }: Change): string =>
    `${capitalised(measure.period(date))}: from ${formatExactly(from)} to ${formatExactly(to)} ${measure.unit}`;
  const tip = { x: (one: Change) => new Date(one.date), y: (one: Change) => one.to - one.from };
  return plot({
    width,
    height: 200,
    ...TIME_CHART_MARGINS,
    x: timeScale(
      width,
      days.map(({ date }) => date),
    ),
    y: valueScale(`change in ${measure.unit || 'value'}`),
    marks: [
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.ruleX(changes, { ...tip, stroke: seriesColour(0) }),
      Plot.dot(changes, { ...tip, fill: seriesColour(0), r: 2.5, ariaLabel: describe }),
      Plot.tip(changes, Plot.pointerX({ ...tip, title: describe })),
    ],
  });
}
