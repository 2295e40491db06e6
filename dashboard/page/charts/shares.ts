import * as Plot from '@observablehq/plot';
import { seriesColour } from '../dom.js';
import { formatNumber, formatPercent, openNote } from '../format.js';
import { OPEN_OPACITY, plot } from './plot.js';

export interface Share {
  readonly whole: string;
  readonly part: string;
  readonly doses: number;
  readonly share_pct: number | null;
  readonly closed?: number;
}

export function shareLegend(parts: readonly string[]): Array<[string, string]> {
  return parts.map((part, index) => [part, seriesColour(index)]);
}

/** A bar for each whole, divided among its parts. */
export function shares(data: readonly Share[], parts: readonly string[], width: number): Element {
  const wholes = [...new Set(data.map(({ whole }) => whole))];
  const describe = ({ whole, part, share_pct, doses, closed }: Share): string =>
    `${whole}${openNote(closed)}, ${part}: ${formatPercent(share_pct)}, ${formatNumber(doses)} doses`;
  return plot({
    width,
    height: Math.max(240, wholes.length * 26 + 30),
    marginTop: 0,
    marginLeft: 60,
    marginRight: 18,
    x: { label: null, ticks: 5, tickFormat: (value: number) => `${value}%` },
    y: { label: null, type: 'band', domain: wholes, tickSize: 0, padding: 0.2 },
    color: { domain: parts, range: parts.map((_, index) => seriesColour(index)) },
    opacity: { domain: [0, 1] },
    marks: [
      Plot.barX(data, {
        y: 'whole',
        x: 'share_pct',
        fill: 'part',
        order: [...parts],
        fillOpacity: ({ closed }: Share) => (closed === 0 ? OPEN_OPACITY : 1),
        stroke: 'var(--card)',
        strokeWidth: 0.5,
        ariaLabel: describe,
        title: describe,
        tip: true,
      }),
    ],
  });
}
