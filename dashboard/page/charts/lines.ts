import * as Plot from '@observablehq/plot';
import { MS_PER_DAY } from '../../../core/calendar.js';
import type { Estimate } from '../../late-reports.js';
import { formatNumber } from '../format.js';

export interface Point {
  readonly time: Date;
  readonly y: number;
}

export type NowcastPoint = Estimate & { readonly date: string };

export const XY = { x: 'time', y: 'y' };

export const lineChartHeight = (width: number): number => Math.max(280, Math.min(420, width * 0.45));

function isApart(earlier: Point | undefined, later: Point | undefined, days: number): boolean {
  return !earlier || !later || later.time.getTime() - earlier.time.getTime() > days * MS_PER_DAY;
}

/** Breaks wherever more than `days` lie between two points, so that it claims nothing about the gap. */
export function brokenLine(points: readonly Point[], days: number, style: Plot.LineOptions): Plot.Markish {
  const withBreaks = points.flatMap((point, at) =>
    isApart(points[at - 1], point, days) ? [{ ...point, y: Number.NaN }, point] : [point],
  );
  return Plot.line(withBreaks, { ...XY, ...style });
}

/** A line of figures that are a week apart at most, with a dot for each that no line reaches. */
export function strongLine(points: readonly Point[], style: Plot.LineOptions & { stroke: string }): Plot.Markish {
  const lone = points.filter((point, at) => isApart(points[at - 1], point, 7) && isApart(point, points[at + 1], 7));
  return [brokenLine(points, 7, { strokeWidth: 2.2, ...style }), Plot.dot(lone, { ...XY, fill: style.stroke, r: 2.5 })];
}

/** The point nearest to the pointer, marked and described. */
export function pointerMarks<Own extends Point>(points: Own[], title: (point: Own) => string): Plot.Markish {
  return [
    Plot.dot(points, Plot.pointer({ ...XY, fill: 'currentColor', r: 3 })),
    Plot.tip(points, Plot.pointer({ ...XY, title })),
  ];
}

export function describeNowcast({ estimate, low, high }: Estimate): string {
  return `Nowcast ${formatNumber(estimate)}${low === null ? '' : ` (${formatNumber(low)} to ${formatNumber(high)})`}`;
}

/** A dotted line in its band, which ends in a ring. `onScale` drops what the axis cannot show. */
export function nowcastMarks(
  points: readonly NowcastPoint[],
  { name, colour, onScale = Number }: { name: string; colour: string; onScale?: (value: number) => number },
): Plot.Markish {
  const x = ({ date }: NowcastPoint): Date => new Date(date);
  const y = (bound: keyof Estimate) => (point: NowcastPoint) => onScale(point[bound] ?? Number.NaN);
  const ariaLabel = (point: NowcastPoint): string => `${name}: ${describeNowcast(point)}`;
  return [
    Plot.areaY(points, { x, y1: y('low'), y2: y('high'), fill: colour, fillOpacity: 0.22, className: 'band' }),
    Plot.line(points, { x, y: y('estimate'), stroke: colour, strokeWidth: 1.6, strokeDasharray: '1 3.5' }),
    Plot.dot(points.slice(-1), { x, y: y('estimate'), stroke: colour, fill: 'var(--card)', r: 3, ariaLabel }),
  ];
}
