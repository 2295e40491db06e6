import { messageOf } from '../../../core/failure.js';
import { counted } from '../../../core/wording.js';
import type { Overview, Rows } from '../../api-types.js';
import { apiUrl, ask } from '../api.js';
import { dataTable } from '../data-table.js';
import { el } from '../dom.js';
import { linkTo, queryString, select, selected } from '../selection.js';
import { creditFor } from '../sources.js';
import { noSeries, type View } from './view.js';

const FIRST_QUERY = 'select id, source, first_date, last_date, rows\nfrom edition\norder by id desc\nlimit 100';
const SHOWN_ROWS = 1000;

export const sql: View = {
  name: 'sql',
  title: 'SQL',
  summary: 'Ask the database anything, in SQLite’s dialect. Queries are read-only, and are stopped after 5 seconds.',
  isLive: false,
  sources: (overview) => overview.sources,
  showsOneSource: false,
  async render(overview) {
    if (overview.tables.length === 0) return noSeries(overview);
    const text = selected('sql') ?? FIRST_QUERY;
    const work = el('div', {}, queryForm(text), await resultCard(text, overview));
    return [el('div', { id: 'workbench', className: 'workbench' }, work, tableList(overview))];
  },
};

function queryForm(text: string): HTMLElement {
  const input = el('textarea', { id: 'sql', rows: 6, spellcheck: false, defaultValue: text });
  const form = el(
    'form',
    { className: 'card' },
    el('label', {}, 'Query (Ctrl+Enter runs it)', input),
    el('div', {}, el('button', { id: 'run', className: 'primary' }, 'Run')),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    select({ sql: input.value });
  };
  input.onkeydown = (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  };
  return form;
}

async function resultCard(text: string, overview: Overview): Promise<HTMLElement> {
  const card = el('section', { id: 'sql-result', className: 'card' });
  try {
    const { body: result } = await ask<Rows>(apiUrl('sql', { sql: text }));
    const count = counted(result.rows.length, 'row');
    const download = el('a', { href: apiUrl('sql', { sql: text, format: 'csv' }), download: '' }, 'Download CSV');
    card.append(
      el('h2', {}, result.truncated ? `${count}, cut at the limit; “epistream query” has none` : count),
      el('div', { className: 'drawing' }, dataTable(result, SHOWN_ROWS)),
      el('div', { className: 'credit' }, creditFor(overview.sources), download),
    );
  } catch (error) {
    card.append(el('p', { className: 'banner', role: 'alert' }, messageOf(error)));
  }
  return card;
}

function tableList({ tables }: Overview): HTMLElement {
  const items = tables.map(({ name, meaning, columns }) => {
    const url = queryString({ sql: `select ${columns.join(', ')}\nfrom ${name}\nlimit 100` }, location.search);
    return el('li', {}, linkTo(url, name), el('p', {}, meaning));
  });
  return el('aside', { className: 'card' }, el('h2', {}, 'Tables'), el('ul', {}, ...items));
}
