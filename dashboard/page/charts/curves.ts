import * as Plot from '@observablehq/plot';
import { MS_PER_DAY } from '../../../core/calendar.js';
import { seriesColour } from '../dom.js';
import { formatDay, formatNumber } from '../format.js';
import { plot, TIME_CHART_MARGINS, timeScale, valueScale } from './plot.js';

export interface DailyRow {
  readonly place: string;
  readonly date: string;
  readonly value: number;
  readonly average: number;
}

export interface Curve {
  readonly name: string;
  readonly rows: readonly DailyRow[];
  readonly isDashed?: boolean;
}

export interface CurveOptions {
  readonly width: number;
  readonly unit: string;
  readonly isLog?: boolean;
  /** Holds the axis still while the curves grow towards that date. */
  readonly lastDate?: string | null;
}

type Point = DailyRow & { readonly name: string; readonly time: Date };

/** Breaks a line wherever more than `days` lie between two points, so that it claims nothing about the gap. */
function withBreaks(points: readonly Point[], days: number): Point[] {
  return points.flatMap((point, index) =>
    isApart(points[index - 1], point, days) ? [{ ...point, value: Number.NaN, average: Number.NaN }, point] : [point],
  );
}

function isApart(earlier: Point | undefined, later: Point | undefined, days: number): boolean {
  return !earlier || !later || later.time.getTime() - earlier.time.getTime() > days * MS_PER_DAY;
}

/** For each curve, its 7-day average as a strong line over its daily values as a faint one. */
export function curves(data: readonly Curve[], { width, unit, isLog = false, lastDate }: CurveOptions): Element {
  const points = data.map(({ name, rows }) => rows.map((row): Point => ({ ...row, name, time: new Date(row.date) })));
  const dates = data.flatMap(({ rows }) => [rows[0]?.date ?? [], rows.at(-1)?.date ?? []]).flat();
  // A logarithmic axis has no place for zero or less, so the line breaks there.
  const onScale = (value: number): number => (isLog && value <= 0 ? Number.NaN : value);
  const average = { x: 'time', y: (point: Point) => onScale(point.average) };
  const describe = ({ name, date, value, average }: Point): string =>
    `${name}\n${formatDay(date)}\n${formatNumber(value)} ${unit} that day\n${formatNumber(average)} a day over 7 days`;
  return plot({
    width,
    height: Math.max(280, Math.min(420, width * 0.45)),
    ...TIME_CHART_MARGINS,
    x: timeScale(width, lastDate ? [...dates, lastDate] : dates),
    y: { ...valueScale(`${unit} per day`), ...(isLog ? { type: 'log' } : { nice: false }) },
    marks: [
      !isLog ? Plot.ruleY([0], { strokeOpacity: 0.4 }) : null,
      points.map((own, index) =>
        Plot.line(withBreaks(own, 1), {
          x: 'time',
          y: (point: Point) => onScale(point.value),
          stroke: seriesColour(index),
          strokeWidth: 0.8,
          strokeOpacity: 0.28,
        }),
      ),
      points.map((own, index) =>
        Plot.line(withBreaks(own, 7), {
          ...average,
          stroke: seriesColour(index),
          strokeWidth: 2.2,
          strokeDasharray: data[index].isDashed ? '5 4' : undefined,
          ariaLabel: () => `${data[index].name}: 7-day average`,
        }),
      ),
      points.map((own, index) =>
        Plot.dot(
          own.filter((point, at) => isApart(own[at - 1], point, 7) && isApart(point, own[at + 1], 7)),
          { ...average, fill: seriesColour(index), r: 2.5 },
        ),
      ),
      Plot.dot(points.flat(), Plot.pointer({ ...average, fill: 'currentColor', r: 3 })),
      Plot.tip(points.flat(), Plot.pointer({ ...average, title: describe })),
    ],
  });
}
