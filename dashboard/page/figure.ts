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
const SPANS = {
  half: { from: '(min-width: 900px)', share: 1 / 2 },
  aside: { from: '(min-width: 1200px)', share: 3 / 7 },
};

type Span = keyof typeof SPANS;

const MIN_WIDTH = 200;

export interface Figure<Row> {
  readonly id: string;
  readonly title: string;
  /** What it shows, and in which units. */
  readonly note: string;
  /** The sources that it cannot do without, the main one first. */
  readonly sources: readonly string[];
  readonly data: Dataset<Row>;
  /** On a wide screen it takes half a row, or stands beside a table. */
  readonly span?: Span;
  /** What it leaves out. */
  readonly footnote?: string;
  /** For anything in it besides the data. */
  readonly credit?: string;
  readonly legend?: Legend;
  /** What to say when there are no rows. */
  readonly empty?: string;
  /** Without it, the rows are shown as a table. */
  readonly draw?: (rows: readonly Row[], width: number) => Element;
}

function drawingWidth(span?: Span): number {
  const page = (document.querySelector('main')?.clientWidth ?? 0) - PAGE_PADDING;
  const isBeside = span && matchMedia(SPANS[span].from).matches;
  return Math.max(MIN_WIDTH, (isBeside ? (page - GAP) * SPANS[span].share : page) - CARD_CHROME);
}

function dateline(source: SourceSummary): string {
  return `Figures to ${formatDay(source.last_date ?? source.published_at)}, from ${editionOf(source)}. Drawn with epistream.`;
}

/** A chart with its title, sentence, legend and credit, its rows as a table, and its downloads. */
export function figure<Row>(overview: Overview, spec: Figure<Row>): HTMLElement {
  const { id, title, data, draw, legend = [], span, footnote } = spec;
  const sources = loadedOf(overview, spec.sources);
  const missing = spec.sources.find((name) => !sources.some(({ source }) => source === name));
  if (missing)
    return notLoaded(overview, { id, title, needs: `the source ${missing}`, command: commandFor(missing), span });

  const hasRows = data.rows.length > 0;
  const hasOpenWindow = data.rows.some((row) => (row as { closed?: number }).closed === 0);
  const note = `${spec.note}${hasOpenWindow ? ' Pale or dashed marks are of a period that is still open.' : ''}`;
  const credit = [creditFor(sources), spec.credit ?? []].flat().join('. ');
  const picture: Picture | undefined =
    draw && hasRows
      ? {
          ...{
            subject: titleOf(sources[0]),
            title,
            note,
            legend,
            footer: [footnote ?? [], credit, dateline(sources[0])].flat(),
          },
          draw: (width) => draw(data.rows, width),
        }
      : undefined;
  const content = (): Element => {
    if (!hasRows) return el('p', {}, spec.empty ?? 'There are no results for this yet.');
    return picture ? picture.draw(drawingWidth(span)) : dataTable(data.raw);
  };
  const rows = el('details', {}, el('summary', { id: `${id}-rows` }, 'Show the rows'));
  rows.addEventListener('toggle', () => rows.append(dataTable(data.raw)), { once: true });

  return el(
    'figure',
    { id, className: `card ${span ?? ''}`, ariaLabel: title },
    el('h2', {}, title),
    el('p', {}, note),
    hasRows && legend.length > 0 && legendOf(legend),
    el('div', { className: 'drawing' }, content()),
    footnote && el('p', { className: 'key' }, footnote),
    el('div', { className: 'credit' }, credit, downloads(id, data, picture)),
    picture && rows,
  );
}

export function legendOf(entries: Legend): HTMLElement {
  return el('div', { className: 'legend' }, ...entries.map(([label, colour]) => el('span', {}, swatch(colour), label)));
}
