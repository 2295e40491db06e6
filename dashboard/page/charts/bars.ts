import * as Plot from '@observablehq/plot';
import { seriesColour } from '../dom.js';
import { formatNumber, openNote } from '../format.js';
import { CHARACTER_WIDTH, nameAxis, OPEN_OPACITY, plot } from './plot.js';

const MIN_BAR_ROOM = 30;

export interface Bar {
  readonly label: string;
  readonly value: number | null;
  readonly colour?: string;
  readonly closed?: number;
  /** Follows the value beside the bar. */
  readonly aside?: string;
  /** Further lines of the tooltip. */
  readonly detail?: string;
}

export interface BarOptions {
  readonly width: number;
  readonly unit: string;
  readonly format?: (value: number | null) => string;
  /** For charts whose bars must line up: the longest label of any, in characters. */
  readonly labelLength?: number;
  readonly rowHeight?: number;
}

export const descending = (left: Bar, right: Bar): number => (right.value ?? -1e300) - (left.value ?? -1e300);

/** Horizontal bars in the order given, each with its value beside it. */
export function bars(
  data: readonly Bar[],
  { width, unit, format = formatNumber, labelLength, rowHeight = 23 }: BarOptions,
): Element {
  const longestLabel = labelLength ?? Math.max(...data.map(({ label }) => label.length));
  const values = data.map(({ value }) => value ?? 0);
  const describe = (bar: Bar): string => `${bar.label}: ${format(bar.value)} ${unit}${openNote(bar.closed)}`;
  const caption = ({ value, aside }: Bar): string => `${format(value)}${aside ? ` ${aside}` : ''}`;
  const marginRight = Math.max(...data.map((bar) => caption(bar).length)) * CHARACTER_WIDTH + 10;
  const marginLeft = Math.min(width * 0.45, longestLabel * CHARACTER_WIDTH + 12, width - marginRight - MIN_BAR_ROOM);
  const position = { y: 'label', x: (bar: Bar) => bar.value ?? 0 };
  const colour = (bar: Bar): string => bar.colour ?? seriesColour(0);
  const [lowest, highest] = [Math.min(0, ...values), Math.max(0, ...values)];
  return plot({
    width,
    height: data.length * rowHeight + 4,
    margin: 2,
    marginLeft,
    marginRight,
    x: { axis: null, domain: [lowest, highest > lowest ? highest : 1] },
    y: { domain: data.map(({ label }) => label), padding: 0.22 },
    color: { type: 'identity' },
    marks: [
      nameAxis(marginLeft),
      Plot.barX(data, {
        ...position,
        fill: colour,
        fillOpacity: (bar: Bar) => (bar.closed === 0 ? OPEN_OPACITY : 1),
        ariaLabel: describe,
      }),
      Plot.barX(
        data.filter(({ closed }) => closed === 0),
        { ...position, stroke: colour, strokeDasharray: '3 2' },
      ),
      Plot.text(data, {
        y: 'label',
        x: (bar: Bar) => Math.max(0, bar.value ?? 0),
        text: caption,
        dx: 5,
        textAnchor: 'start',
      }),
      Plot.ruleX([0], { strokeOpacity: 0.4 }),
      Plot.tip(
        data,
        Plot.pointerY({ ...position, title: (bar: Bar) => [describe(bar), bar.detail ?? []].flat().join('\n') }),
      ),
    ],
    opacity: { domain: [0, 1] },
  });
}
