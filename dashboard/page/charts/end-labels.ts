import { shortened } from '../../../core/wording.js';
import { el, svg } from '../dom.js';
import { legendOf } from '../figure.js';
import { CHARACTER_WIDTH, type Chart, TIME_CHART_MARGINS } from './plot.js';

const LINE_HEIGHT = 15;
const MAX_CHARACTERS = 24;
const INDENT = 10;
/** Under this width, names beside the lines would squeeze them. */
const NARROW = 560;

export interface LineEnd {
  readonly name: string;
  readonly colour: string;
  /** Undefined for a line with nothing to draw. */
  readonly value: number | undefined;
}

/** Names each line beside its end or, on a narrow screen, in a legend. `draw` must leave the right margin that it is given. */
export function withEndLabels(ends: readonly LineEnd[], width: number, draw: (marginRight: number) => Chart): Element {
  if (width < NARROW) return el('div', {}, legendOf(ends.map(({ name, colour }) => [name, colour])), draw(12));
  const longest = Math.min(MAX_CHARACTERS, Math.max(...ends.map(({ name }) => name.length)));
  const marginRight = longest * CHARACTER_WIDTH * 1.1 + 2 * INDENT;
  const chart = draw(marginRight);
  const labels = ends
    .map((end) => ({ ...end, y: chart.scale('y')?.apply(end.value) ?? Number.NaN }))
    .map((label) => ({ ...label, y: Number.isFinite(label.y) ? label.y : Number.POSITIVE_INFINITY }))
    .sort((above, below) => above.y - below.y);
  // Down, until none overlaps the one above; then up, until none lies under the axis.
  let limit = 0;
  for (const label of labels) limit = label.y = Math.max(label.y, limit + LINE_HEIGHT);
  limit = Number(chart.getAttribute('height')) - TIME_CHART_MARGINS.marginBottom + LINE_HEIGHT;
  for (const label of labels.toReversed()) limit = label.y = Math.min(label.y, limit - LINE_HEIGHT);

  const x = width - marginRight + INDENT;
  const texts = labels.map(({ name, colour, y }) =>
    svg('text', { x, y: y + 4, fill: colour }, shortened(name, MAX_CHARACTERS)),
  );
  const group = svg('g', { 'text-anchor': 'start', 'font-weight': 600 }, ...texts);
  chart.insertBefore(group, chart.querySelector('[aria-label=tip]'));
  return chart;
}
