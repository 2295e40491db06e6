import { sparkline } from '../charts/sparkline.js';
import { el } from '../dom.js';
import { formatDay, formatNumber } from '../format.js';
import { linkTo, queryString, select, selected, selectedOf } from '../selection.js';
import type { NowColumn, NowRow } from './now-columns.js';

const byName = new Intl.Collator('en', { numeric: true }).compare;

export interface Sorting {
  /** Undefined for the order of the names. */
  readonly column: NowColumn | undefined;
  readonly isAscending: boolean;
}

/** The column that best compares one place with another. */
const mainColumn = (columns: readonly NowColumn[]): NowColumn =>
  columns.find(({ name }) => name === 'rate') ?? columns[0];

export function selectedSorting(columns: readonly NowColumn[]): Sorting {
  const name = selectedOf('sort', ['place', ...columns.map((one) => one.name)], mainColumn(columns).name);
  const column = columns.find((one) => one.name === name);
  return { column, isAscending: selectedOf('order', ['asc', 'desc'], column ? 'desc' : 'asc') === 'asc' };
}

/** In either direction, an unclear trend follows the rest, then come old figures, and last the places with none. */
export function sorted(rows: readonly NowRow[], { column, isAscending }: Sorting): NowRow[] {
  const sign = isAscending ? 1 : -1;
  if (!column) return rows.toSorted((one, other) => sign * byName(one.place, other.place));
  const tier = (row: NowRow): number => {
    if (column.figure(row) === null) return 3;
    if (row.isOld) return 2;
    return column.name === 'growth' && row.trend === 'unclear' ? 1 : 0;
  };
  return rows.toSorted(
    (one, other) =>
      tier(one) - tier(other) ||
      sign * ((column.figure(one) ?? 0) - (column.figure(other) ?? 0)) ||
      (other.week_before ?? 0) - (one.week_before ?? 0),
  );
}

const classOf = (column: NowColumn, main: NowColumn): string =>
  `number ${column.name}${column === main ? ' with-bar' : ''}`;

function header(column: NowColumn | undefined, main: NowColumn, sorting: Sorting): HTMLElement {
  const { name = 'place', label = 'Place', hint = '' } = column ?? {};
  const isSorted = sorting.column === column;
  const willAscend = isSorted ? !sorting.isAscending : !column;
  const onclick = (): void => select({ sort: name, order: willAscend ? 'asc' : 'desc' });
  const direction = sorting.isAscending ? 'ascending' : 'descending';
  return el(
    'th',
    { scope: 'col', className: column ? classOf(column, main) : 'place', ariaSort: isSorted ? direction : null },
    el('button', { id: `sort-${name}`, type: 'button', onclick }, label),
    el('small', {}, hint),
  );
}

export const seriesUrl = (source: string, place: string): string =>
  queryString({ view: 'series', source, place, as_of: selected('as_of') });

interface Listing {
  readonly source: string;
  readonly lastDate: string;
  readonly columns: readonly NowColumn[];
  readonly sorting: Sorting;
  readonly totals: readonly NowRow[];
  readonly places: readonly NowRow[];
  /** Those that the map shows, if there is one. */
  readonly placed?: ReadonlyMap<NowRow, unknown>;
}

export function nowTable({ source, lastDate, columns, sorting, totals, places, placed }: Listing): HTMLElement {
  const main = mainColumn(columns);
  const highest = places.reduce((most, row) => Math.max(most, row.isOld ? 0 : (main.figure(row) ?? 0)), 0);
  const figureCell = (column: NowColumn, row: NowRow): HTMLElement => {
    const cell = el('td', { className: classOf(column, main) }, ...column.cell(row));
    if (column === main && !row.is_total && !row.isOld && highest > 0)
      cell.style.setProperty('--share', String(Math.max(0, main.figure(row) ?? 0) / highest));
    return cell;
  };
  const line = (row: NowRow): HTMLElement => {
    const { place, date, recent, trend } = row;
    const link = linkTo(seriesUrl(source, place), place);
    link.id = `open-${encodeURIComponent(place)}`;
    const lateness =
      date !== null && date < lastDate && el('small', { className: 'late' }, `last report ${formatDay(date)}`);
    const stray = placed && !row.is_total && !placed.has(row) && el('small', {}, 'not on the map');
    const onclick = ({ target }: MouseEvent): void => {
      if (target !== link && !row.isSum && getSelection()?.isCollapsed) link.click();
    };
    return el(
      'tr',
      { className: row.isOld ? 'old' : (trend ?? ''), onclick },
      el('th', { scope: 'row', className: 'place' }, row.isSum ? place : link, lateness, stray),
      ...columns.map((column) => figureCell(column, row)),
      el('td', { className: 'recent' }, sparkline(recent, recent.map(formatNumber).join('; '))),
    );
  };
  const headers = [undefined, ...columns].map((column) => header(column, main, sorting));
  const weeks = `${[...totals, ...places][0]?.recent.length ?? 'Last'} weeks`;
  return el(
    'table',
    { className: 'places' },
    el('thead', {}, el('tr', {}, ...headers, el('th', { scope: 'col', className: 'recent' }, weeks))),
    totals.length > 0 && el('tbody', { id: 'totals', ariaLabel: 'Totals' }, ...totals.map(line)),
    el('tbody', { id: 'place-rows' }, ...places.map(line)),
  );
}
