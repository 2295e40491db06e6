import type { Scale } from '@observablehq/plot';
import { MS_PER_DAY } from '../../../core/calendar.js';
import { svg } from '../dom.js';
import { type Chart, TIME_CHART_MARGINS } from './plot.js';

/** Anything shorter is a click. */
const MIN_DRAG_PIXELS = 8;

/** Lets the reader drag across a chart over time, and tells the dates between which they did. */
export function dragRange(chart: Chart, onRange: (from: string, to: string) => void): Chart {
  const scale = chart.scale('x') as Scale;
  const [left, right] = scale.range as number[];
  const { marginTop, marginBottom } = TIME_CHART_MARGINS;
  const height = Number(chart.getAttribute('height')) - marginTop - marginBottom;
  const shade = svg('rect', { class: 'dragged', y: marginTop, height });
  const xOf = ({ clientX }: PointerEvent): number =>
    Math.min(right, Math.max(left, clientX - chart.getBoundingClientRect().x));
  const dateAt = (x: number): string => new Date(+scale.invert?.(x) + MS_PER_DAY / 2).toISOString().slice(0, 10);
  let start: number | undefined;

  const begin = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    start = xOf(event);
    chart.setPointerCapture(event.pointerId);
  };
  // In the capture phase, since Plot keeps a press to itself to pin a tooltip.
  (chart as SVGElement).addEventListener('pointerdown', begin, { capture: true });
  chart.onpointermove = (event) => {
    if (start === undefined) return;
    shade.setAttribute('x', String(Math.min(start, xOf(event))));
    shade.setAttribute('width', String(Math.abs(start - xOf(event))));
    chart.append(shade);
  };
  chart.onpointerup = chart.onpointercancel = (event) => {
    const [from, to] = [start ?? xOf(event), xOf(event)].sort((one, other) => one - other);
    start = undefined;
    shade.remove();
    if (event.type === 'pointerup' && to - from >= MIN_DRAG_PIXELS) onRange(dateAt(from), dateAt(to));
  };
  chart.classList.add('draggable');
  return chart;
}
