import type { Overview, SourceSummary } from '../api-types.js';
import type { Dataset } from './api.js';
import { dataTable } from './data-table.js';
import { el, swatch } from './dom.js';
import { downloads } from './downloads.js';
import { formatDay } from './format.js';
import { notLoaded } from './not-loaded.js';
import type { Legend, Picture } from './picture.js';
import { commandFor, creditFor, editionOf, loadedOf, titleOf } from './sources.js';

// These mirror styles.css: a chart is drawn at its final width, so that its text keeps its size.
const CARD_CHROME = 34;
const PAGE_PADDING = 32;
export const GAP = 16;
const TWO_COLUMNS = '(min-width: 900px)';

const MIN_WIDTH = 200;

export interface Figure<Row> {
  readonly id: string;
  readonly title: string;
  /** What it shows, and in which units. */
  readonly note: string;
  /** The sources that it cannot do without, the main one first. */
  readonly sources: readonly string[];
  readonly data: Dataset<Row>;
  readonly isHalf?: boolean;
  readonly legend?: Legend;
  /** What to say when there are no rows. */
  readonly empty?: string;
  /** Without it, the rows are shown as a table. */
  readonly draw?: (rows: readonly Row[], width: number) => Element;
}

function drawingWidth(isHalf: boolean): number {
  const page = (document.querySelector('main')?.clientWidth ?? 0) - PAGE_PADDING;
  return Math.max(MIN_WIDTH, (isHalf && matchMedia(TWO_COLUMNS).matches ? (page - GAP) / 2 : page) - CARD_CHROME);
}

function dateline(source: SourceSummary): string {
  return `Figures to ${formatDay(source.last_date ?? source.published_at)}, from ${editionOf(source)}. Drawn with epistream.`;
}

/** A chart with its title, sentence, legend and credit, its rows as a table, and its downloads. */
export function figure<Row>(overview: Overview, spec: Figure<Row>): HTMLElement {
  const { id, title, data, draw, legend = [], isHalf = false } = spec;
  const sources = loadedOf(overview, spec.sources);
  const missing = spec.sources.find((name) => !sources.some(({ source }) => source === name));
  if (missing)
    return notLoaded(overview, { id, title, needs: `the source ${missing}`, command: commandFor(missing), isHalf });

  const hasRows = data.rows.length > 0;
  const hasOpenWindow = data.rows.some((row) => (row as { closed?: number }).closed === 0);
  const note = `${spec.note}${hasOpenWindow ? ' Pale or dashed marks are of a period that is still open.' : ''}`;
  const credit = creditFor(sources);
  const picture: Picture | undefined =
    draw && hasRows
      ? {
          ...{ subject: titleOf(sources[0]), title, note, legend, footer: [credit, dateline(sources[0])] },
          draw: (width) => draw(data.rows, width),
        }
      : undefined;
  const content = (): Element => {
    if (!hasRows) return el('p', {}, spec.empty ?? 'There are no results for this yet.');
    return picture ? picture.draw(drawingWidth(isHalf)) : dataTable(data.raw);
  };
  const rows = el('details', {}, el('summary', { id: `${id}-rows` }, 'Show the rows'));
  rows.addEventListener('toggle', () => rows.append(dataTable(data.raw)), { once: true });

  return el(
    'figure',
    { id, className: `card${isHalf ? ' half' : ''}`, ariaLabel: title },
    el('h2', {}, title),
    el('p', {}, note),
    hasRows && legend.length > 0 && legendOf(legend),
    el('div', { className: 'drawing' }, content()),
    el('div', { className: 'credit' }, credit, downloads(id, data, picture)),
    picture && rows,
  );
}

export function legendOf(entries: Legend): HTMLElement {
  return el('div', { className: 'legend' }, ...entries.map(([label, colour]) => el('span', {}, swatch(colour), label)));
}
