import { shellWord } from '../../core/wording.js';
import type { Overview } from '../api-types.js';
import type { Dataset } from './api.js';
import { dataTable } from './data-table.js';
import { el, swatch } from './dom.js';
import { selected } from './selection.js';
import { commandFor, creditFor } from './sources.js';

// These mirror styles.css: a chart is drawn at its final width, so that its text keeps its size.
const CARD_CHROME = 34;
const PAGE_PADDING = 32;
export const GAP = 16;
const TWO_COLUMNS = '(min-width: 900px)';

export interface Figure<Row> {
  readonly id: string;
  readonly title: string;
  /** What it shows, and in which units. */
  readonly note: string;
  /** The sources that it cannot do without. */
  readonly sources: readonly string[];
  readonly data: Dataset<Row>;
  readonly isHalf?: boolean;
  readonly legend?: ReadonlyArray<readonly [label: string, colour: string]>;
  /** What to say when there are no rows. */
  readonly empty?: string;
  /** Without it, the rows are shown as a table. */
  readonly draw?: (rows: readonly Row[], width: number) => Element;
}

interface Missing {
  readonly id?: string;
  readonly title: string;
  readonly needs: string;
  readonly command: string;
  readonly isHalf?: boolean;
}

function drawingWidth(isHalf: boolean): number {
  const page = (document.querySelector('main')?.clientWidth ?? 0) - PAGE_PADDING;
  return (isHalf && matchMedia(TWO_COLUMNS).matches ? (page - GAP) / 2 : page) - CARD_CHROME;
}

/** Says which command fills what is missing. */
export function notLoaded(
  overview: Overview,
  { id = 'no-source', title, needs, command, isHalf }: Missing,
): HTMLElement {
  const card = el('section', { id, className: `card${isHalf ? ' half' : ''}` }, el('h2', {}, title));
  const isReplaying = overview.sources.some(({ status }) => status === 'loading');
  const advice = selected('as_of')
    ? ', and there was none as of the edition or day picked. If “Latest” has none either, run:'
    : `. ${isReplaying ? 'Unless the replay under way brings it' : 'To load it'}, run:`;
  card.append(
    el('p', {}, `This needs ${needs}${advice}`),
    el('code', { className: 'command' }, `${command} --db ${shellWord(overview.database)}`),
  );
  return card;
}

/** A chart with its title, sentence, legend and credit, and its rows as a table and as CSV. */
export function figure<Row>(overview: Overview, spec: Figure<Row>): HTMLElement {
  const { id, title, data, draw, isHalf = false } = spec;
  const missing = spec.sources.find((name) => !overview.sources.some(({ source }) => source === name));
  if (missing)
    return notLoaded(overview, { id, title, needs: `the source ${missing}`, command: commandFor(missing), isHalf });

  const hasRows = data.rows.length > 0;
  const content = (): Element => {
    if (!hasRows) return el('p', {}, spec.empty ?? 'There are no results for this yet.');
    return draw ? draw(data.rows, drawingWidth(isHalf)) : dataTable(data.raw);
  };
  const rows = el('details', {}, el('summary', { id: `${id}-rows` }, 'Show the rows'));
  rows.addEventListener('toggle', () => rows.append(dataTable(data.raw)), { once: true });
  const legend = spec.legend?.map(([label, colour]) => el('span', {}, swatch(colour), label));
  const hasOpenWindow = data.rows.some((row) => (row as { closed?: number }).closed === 0);

  return el(
    'figure',
    { id, className: `card${isHalf ? ' half' : ''}`, ariaLabel: title },
    el('h2', {}, title),
    el('p', {}, spec.note, hasOpenWindow && ' Pale or dashed marks are of a period that is still open.'),
    legend && hasRows && el('div', { className: 'legend' }, ...legend),
    el('div', { className: 'drawing' }, content()),
    el(
      'div',
      { className: 'credit' },
      creditFor(spec.sources, overview),
      el('a', { id: `${id}-csv`, href: data.csvUrl, download: `${id}.csv` }, 'Download CSV'),
    ),
    draw && hasRows && rows,
  );
}
