import * as Plot from '@observablehq/plot';
import { seriesColour } from '../dom.js';
import { formatDay, formatMonth, formatNumber, openNote } from '../format.js';
import { OPEN_OPACITY, plot, TIME_CHART_MARGINS, timeScale, valueScale } from './plot.js';

export interface Column {
  /** A month, or a week's Monday. */
  readonly period: string;
  readonly value: number | null;
  readonly closed: number;
}

const isMonth = (period: string): boolean => period.length === 7;

function periodEnd(period: string): Date {
  const end = new Date(period);
  if (isMonth(period)) end.setUTCMonth(end.getUTCMonth() + 1);
  else end.setUTCDate(end.getUTCDate() + 7);
  return end;
}

/** Under the middle of the columns, where a tick on the first of a month would fall between two. */
function monthTicks(months: readonly Column[], width: number): Plot.ScaleOptions {
  const step = Math.ceil(months.length / (width / 70));
  return {
    ticks: months.filter((_, index) => index % step === 0).map(({ period }) => new Date(`${period}-16`)),
    tickFormat: '%b\n%Y',
    tickSize: 0,
  };
}

/** A column for each week or month. */
export function columns(all: readonly Column[], width: number, unit: string, colourIndex = 0): Element {
  const data = all.filter(({ value }) => value !== null);
  const describe = ({ period, value, closed }: Column): string =>
    `${isMonth(period) ? formatMonth(period) : `Week of ${formatDay(period)}`}${openNote(closed)}: ${formatNumber(value)} ${unit}`;
  const inset = Math.min(2, width / all.length / 10);
  const shape = {
    x1: (one: Column) => new Date(one.period),
    x2: (one: Column) => periodEnd(one.period),
    y1: 0,
    y2: 'value',
  };
  const style = { ...shape, insetLeft: inset, insetRight: inset, fill: seriesColour(colourIndex), ariaLabel: describe };
  return plot({
    width,
    height: 240,
    ...TIME_CHART_MARGINS,
    x: {
      ...timeScale(width, [all[0].period, periodEnd(all[all.length - 1].period)]),
      ...(isMonth(all[0].period) && monthTicks(all, width)),
    },
    y: valueScale(unit),
    marks: [
      Plot.rect(
        data.filter(({ closed }) => closed === 1),
        style,
      ),
      Plot.rect(
        data.filter(({ closed }) => closed === 0),
        { ...style, fillOpacity: OPEN_OPACITY, stroke: style.fill, strokeDasharray: '3 2' },
      ),
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.tip(data, Plot.pointerX({ x1: shape.x1, x2: shape.x2, y: 'value', title: describe })),
    ],
  });
}
