import * as Plot from '@observablehq/plot';
import { groupBy } from '../../../core/collections.js';
import { seriesColour } from '../dom.js';
import { capitalised } from '../format.js';
import type { Measure } from '../measure.js';
import type { Legend } from '../picture.js';
import { brokenLine, lineChartHeight, type NowcastPoint, nowcastMarks, pointerMarks, strongLine, XY } from './lines.js';
import { plot, TIME_CHART_MARGINS, timeScale, valueScale } from './plot.js';

export interface VintageRow {
  readonly edition: number;
  readonly date: string;
  readonly value: number;
}

const [LATEST, EARLIER] = [seriesColour(0), seriesColour(4)];

export const VINTAGE_LEGEND: Legend = [
  ['The latest edition', LATEST],
  ['Earlier editions, each ending in a dot', EARLIER],
];

/** The same stretch of a curve as each edition gave it. `rows` are in the order of their editions, then of their dates. */
export function vintages(
  rows: readonly VintageRow[],
  { width, measure, nowcast }: { width: number; measure: Measure; nowcast: readonly NowcastPoint[] },
): Element {
  const points = rows.map((row) => ({ ...row, time: new Date(row.date), y: row.value }));
  const earlier = [...groupBy(points, (point) => point.edition).values()];
  const latest = earlier.pop() ?? [];
  const describe = ({ edition, date, value }: VintageRow): string =>
    `Edition ${edition}\n${capitalised(measure.period(date))}: ${measure.amount(value)}`;
  const ends = earlier.flatMap((own) => own.slice(-1));
  return plot({
    ...{ width, height: lineChartHeight(width), ...TIME_CHART_MARGINS },
    x: timeScale(
      width,
      points.map(({ time }) => time),
    ),
    y: valueScale(measure.rate),
    marks: [
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      earlier.map((own) => brokenLine(own, 7, { stroke: EARLIER, strokeWidth: 1, strokeOpacity: 0.55 })),
      nowcastMarks(nowcast, { name: 'The latest edition', colour: LATEST }),
      strongLine(latest, { stroke: LATEST }),
      Plot.dot(ends, { ...XY, fill: EARLIER, r: 2.8, ariaLabel: describe }),
      // Where editions agree, the pointer finds the first of them in this order.
      pointerMarks([...ends, ...points.toReversed()], describe),
    ],
  });
}
