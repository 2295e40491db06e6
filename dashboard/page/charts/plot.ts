import * as Plot from '@observablehq/plot';
import { MS_PER_DAY } from '../../../core/calendar.js';
import { el } from '../dom.js';
import { GAP } from '../figure.js';
import { formatTick } from '../format.js';

/** Roughly, at the charts' font size. */
export const CHARACTER_WIDTH = 6.8;

export const TIME_CHART_MARGINS = { marginTop: 28, marginBottom: 36, marginLeft: 44 };

export const OPEN_OPACITY = 0.4;

export type Chart = ReturnType<typeof Plot.plot>;

export function plot(options: Plot.PlotOptions): Chart {
  const svg = Plot.plot(options);
  // The Content-Security-Policy allows no inline style; styles.css has what the charts need.
  svg.querySelector('style')?.remove();
  return svg;
}

/** From the earliest of the dates to the latest, with ticks no finer than a day. */
export function timeScale(width: number, dates: ReadonlyArray<string | Date>): Plot.ScaleOptions {
  const times = dates.map((date) => new Date(date).getTime()).sort((left, right) => left - right);
  const [first, last] = [times[0], times[times.length - 1]];
  const ticks = Math.max(4, Math.floor(width / 110));
  return { type: 'utc', label: null, domain: [first, last], ticks: last - first < ticks * MS_PER_DAY ? 'day' : ticks };
}

export function valueScale(label: string): Plot.ScaleOptions {
  return { label, labelArrow: 'none', grid: true, tickSize: 0, tickFormat: formatTick, ticks: 5, nice: true };
}

/** Names down the left, cut to fit the margin. */
export function nameAxis(margin: number): Plot.Markish {
  const ems = (margin - 8) / 11.5;
  return Plot.axisY({ label: null, tickSize: 0, tickPadding: 6, lineWidth: ems, textOverflow: 'ellipsis' });
}

/** Small charts side by side, as many to a row as fit. */
export function panels(
  titles: readonly string[],
  width: number,
  minimumWidth: number,
  draw: (title: string, width: number, index: number) => Element,
): Element {
  const columns = Math.max(1, Math.min(titles.length, Math.floor((width + GAP) / (minimumWidth + GAP))));
  const panelWidth = Math.floor((width - GAP * (columns - 1)) / columns);
  const children = titles.map((title, index) => el('div', {}, el('h3', {}, title), draw(title, panelWidth, index)));
  return el('div', { className: 'panels' }, ...children);
}
