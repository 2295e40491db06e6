import { svg } from '../dom.js';

const INSET = 3;

/** Evenly spaced figures, on a scale of their own that takes in zero. Drawn without Plot, since a table has hundreds. */
export function sparkline(
  values: ReadonlyArray<number | null>,
  label: string,
  { width = 112, height = 28 } = {},
): SVGElement {
  const known = values.filter((value) => value !== null);
  const [lowest, highest] = [Math.min(0, ...known), Math.max(0, ...known)];
  const spot = (value: number, at: number): string => {
    const x = INSET + (at / (values.length - 1 || 1)) * (width - 2 * INSET);
    const y = height - INSET - ((value - lowest) / (highest - lowest || 1)) * (height - 2 * INSET);
    return `${x.toFixed(1)},${y.toFixed(1)}`;
  };
  // A stroke of no length still has its round caps, and so is a dot.
  const steps = values.map((value, at) =>
    value === null ? '' : `${(values[at - 1] ?? null) === null ? 'M' : 'L'}${spot(value, at)}h0`,
  );
  const end = steps.findLast((step) => step !== '')?.replace('L', 'M') ?? '';
  return svg(
    'svg',
    { class: 'sparkline', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': label },
    svg('path', { d: steps.join('') }),
    svg('path', { d: end, 'stroke-width': 5 }),
  );
}
