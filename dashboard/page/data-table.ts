import type { Rows, Value } from '../api-types.js';
import { el } from './dom.js';
import { formatExactly, formatNumber } from './format.js';

const LONG_TEXT = 48;

/** These hold numbers that name something, and so take no thousands separator. */
const NAMING_COLUMN = /(^|_)(id|edition|line|year)$/i;

function cell(value: Value, column: string): HTMLElement {
  if (typeof value !== 'number') return el('td', { className: (value?.length ?? 0) > LONG_TEXT ? 'long' : '' }, value);
  return el(
    'td',
    { className: 'number', title: String(value) },
    NAMING_COLUMN.test(column) ? String(value) : formatExactly(value),
  );
}

export function dataTable({ columns, rows, truncated }: Rows, maxRows = 200): HTMLElement {
  const shown = rows.slice(0, maxRows);
  const headings = columns.map((name, at) =>
    el('th', { scope: 'col', className: shown.some((row) => typeof row[at] === 'number') ? 'number' : '' }, name),
  );
  const body = el(
    'tbody',
    {},
    ...shown.map((row) => el('tr', {}, ...row.map((value, at) => cell(value, columns[at])))),
  );
  const table = el('table', {}, el('thead', {}, el('tr', {}, ...headings)), body);
  const isCut = truncated || shown.length < rows.length;
  return el(
    'div',
    {},
    el('div', { className: 'scroller', tabIndex: 0 }, table),
    isCut && el('p', {}, `Only the first ${formatNumber(shown.length)} rows are shown.`),
  );
}
