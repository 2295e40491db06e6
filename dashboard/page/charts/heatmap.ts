import * as Plot from '@observablehq/plot';
import { formatNumber } from '../format.js';
import { nameAxis, plot } from './plot.js';

export interface Tile {
  readonly row: string;
  readonly column: string;
  readonly value: number | null;
}

/** A grid of shaded tiles. Each carries its number, so the shades need no legend. */
export function heatmap(tiles: readonly Tile[], width: number, unit: string): Element {
  const rows = [...new Set(tiles.map(({ row }) => row))];
  const columns = [...new Set(tiles.map(({ column }) => column))].sort();
  const known = tiles.filter(({ value }) => value !== null);
  const highest = Math.max(0, ...known.map(({ value }) => value ?? 0));
  const marginLeft = Math.min(130, width * 0.28);
  const isNarrow = (width - marginLeft) / columns.length < 40;
  const describe = ({ row, column, value }: Tile): string => `${row}, ${column}: ${formatNumber(value)} ${unit}`;
  const position = { x: 'column', y: 'row' };
  return plot({
    width,
    height: rows.length * 23 + 40,
    margin: 0,
    marginTop: 40,
    marginLeft,
    padding: 0,
    x: { axis: 'top', type: 'band', label: null, domain: columns, tickSize: 0, tickRotate: isNarrow ? -60 : 0 },
    y: { domain: rows },
    color: { type: 'linear', scheme: 'Blues', domain: [0, highest] },
    marks: [
      nameAxis(marginLeft),
      Plot.cell(known, { ...position, fill: 'value', inset: 0.5, ariaLabel: describe }),
      [false, true].map((isDark) =>
        Plot.text(
          known.filter(({ value }) => (value ?? 0) > highest * 0.6 === isDark),
          {
            ...position,
            text: ({ value }: Tile) => (value ?? 0).toFixed(highest < 100 && !isNarrow ? 1 : 0),
            fill: isDark ? '#fff' : '#111',
            fontSize: isNarrow ? 10 : 12,
          },
        ),
      ),
      Plot.tip(tiles, Plot.pointer({ ...position, title: describe })),
    ],
  });
}
