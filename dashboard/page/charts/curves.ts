import * as Plot from '@observablehq/plot';
import { capitalised, formatNumber } from '../format.js';
import type { Measure } from '../measure.js';
import { dragRange } from './drag-range.js';
import { withEndLabels } from './end-labels.js';
import {
  brokenLine,
  describeNowcast,
  lineChartHeight,
  type NowcastPoint,
  nowcastMarks,
  pointerMarks,
  strongLine,
} from './lines.js';
import { plot, TIME_CHART_MARGINS, timeScale, valueScale } from './plot.js';

export interface DailyRow {
  readonly place: string;
  readonly date: string;
  readonly value: number;
  readonly average: number;
}

export interface Curve {
  readonly name: string;
  readonly colour: string;
  readonly rows: readonly DailyRow[];
  /** The nowcast of what the curve plots: weekly values, or 7-day averages. */
  readonly nowcast?: readonly NowcastPoint[];
  readonly isDashed?: boolean;
}

export interface CurveOptions {
  readonly width: number;
  readonly measure: Measure;
  readonly isLog?: boolean;
  /** Dates that the axis must reach. They hold it still while the curves grow. */
  readonly extent?: readonly string[];
  readonly onRange?: (from: string, to: string) => void;
}

export function describeRow({ date, value, average }: DailyRow, measure: Measure): string {
  const reported = `${capitalised(measure.period(date))}\n${measure.amount(value)} that ${measure.step}`;
  if (measure.isWeekly) return reported;
  return `${reported}\n${formatNumber(average)} ${measure.isLevel ? 'on average' : 'a day'} over 7 days`;
}

/** For each curve, its weeks or its 7-day average as a strong line, over any daily values as a faint one. */
export function curves(data: readonly Curve[], options: CurveOptions): Element {
  const { width, measure, isLog = false, extent = [], onRange } = options;
  // A logarithmic axis has no place for zero or less, so the line breaks there.
  const onScale = (value: number): number => (isLog && value <= 0 ? Number.NaN : value);
  const points = data.map((curve) =>
    curve.rows.map((row) => ({ curve, row, time: new Date(row.date), y: onScale(measure.curveValue(row)) })),
  );
  const dates = data.flatMap(({ rows }) => [rows[0]?.date ?? [], rows.at(-1)?.date ?? []]).flat();
  const faintLine = (own: (typeof points)[number], at: number): Plot.Markish =>
    brokenLine(
      own.map(({ time, row }) => ({ time, y: onScale(row.value) })),
      1,
      { stroke: data[at].colour, strokeWidth: 0.8, strokeOpacity: 0.28 },
    );
  const marks = [
    isLog ? null : Plot.ruleY([0], { strokeOpacity: 0.4 }),
    measure.isWeekly ? null : points.map(faintLine),
    data.map(({ name, colour, nowcast }) => nowcast && nowcastMarks(nowcast, { name, colour, onScale })),
    data.map(({ name, colour, isDashed }, at) =>
      strongLine(points[at], {
        stroke: colour,
        strokeDasharray: isDashed ? '5 4' : undefined,
        ariaLabel: () => `${name}: ${measure.isWeekly ? 'weekly values' : '7-day average'}`,
      }),
    ),
    pointerMarks(points.flat(), ({ curve, row }) => {
      const nowcast = curve.nowcast?.filter(({ date }) => date === row.date) ?? [];
      return [curve.name, describeRow(row, measure), ...nowcast.map(describeNowcast)].join('\n');
    }),
  ];
  const ends = data.map(({ name, colour }, at) => ({ name, colour, value: points[at].at(-1)?.y }));
  return withEndLabels(ends, width, (marginRight) => {
    const chart = plot({
      ...{ width, height: lineChartHeight(width), ...TIME_CHART_MARGINS, marginRight, marks },
      x: timeScale(width - marginRight, [...dates, ...extent]),
      y: { ...valueScale(measure.rate), ...(isLog ? { type: 'log' } : { nice: false }) },
    });
    return onRange ? dragRange(chart, onRange) : chart;
  });
}
