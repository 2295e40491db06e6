import { csvLines } from '../../sink/reading/csv.js';
import type { Dataset } from './api.js';
import { el } from './dom.js';
import { type Picture, pngOf, svgOf } from './picture.js';

/** Long enough for any browser to have begun saving. */
const KEEP_URL_MS = 60_000;

function saveButton(id: string, format: string, make: () => Blob | Promise<Blob>): HTMLElement {
  const onclick = async (): Promise<void> => {
    const href = URL.createObjectURL(await make());
    el('a', { href, download: `${id}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
  };
  const name = format.toUpperCase();
  return el('button', { id: `${id}-${format}`, type: 'button', ariaLabel: `Download ${name}`, onclick }, name);
}

/** A figure's rows as CSV and, if it is a chart, its picture as PNG and SVG. */
export function downloads(id: string, { csvUrl, raw }: Dataset<unknown>, picture?: Picture): HTMLElement {
  return el(
    'div',
    { className: 'downloads' },
    'Download',
    picture && saveButton(id, 'png', () => pngOf(svgOf(picture))),
    picture && saveButton(id, 'svg', () => svgOf(picture)),
    csvUrl
      ? el('a', { id: `${id}-csv`, href: csvUrl, download: `${id}.csv`, ariaLabel: 'Download CSV' }, 'CSV')
      : saveButton(id, 'csv', () => new Blob([...csvLines(raw)], { type: 'text/csv' })),
  );
}
