import type { Rows, Value } from '../api-types.js';
import { el } from './dom.js';
import { formatExactly, formatNumber } from './format.js';

const LONG_TEXT = 48;

function cell(value: Value): HTMLElement {
  if (typeof value !== 'number') return el('td', { className: (value?.length ?? 0) > LONG_TEXT ? 'long' : '' }, value);
  return el('td', { className: 'number', title: String(value) }, formatExactly(value));
}

export function dataTable({ columns, rows, truncated }: Rows, maxRows = 200): HTMLElement {
  const shown = rows.slice(0, maxRows);
  const headings = columns.map((name, at) =>
    el('th', { scope: 'col', className: shown.some((row) => typeof row[at] === 'number') ? 'number' : '' }, name),
  );
  const body = el('tbody', {}, ...shown.map((row) => el('tr', {}, ...row.map(cell))));
  const table = el('table', {}, el('thead', {}, el('tr', {}, ...headings)), body);
  const isCut = truncated || shown.length < rows.length;
  return el(
    'div',
    {},
    el('div', { className: 'scroller', tabIndex: 0 }, table),
    isCut && el('p', {}, `Only the first ${formatNumber(shown.length)} rows are shown.`),
  );
}
