import { dayOf } from '../../core/calendar.js';
import { el } from './dom.js';
import { isPublished } from './published.js';

// The URL's query is the page's only state, so every selection can be shared and gone back to.

export type Changes = Readonly<Record<string, string | readonly string[] | undefined>>;

export const SELECTION_CHANGED = 'selection-changed';

export function selected(name: string): string | undefined {
  // A published page has only the latest editions, and must not call them the past.
  if (isPublished && name === 'as_of') return undefined;
  return new URLSearchParams(location.search).get(name) ?? undefined;
}

export function selectedDate(name: string): string | undefined {
  return Number.isNaN(dayOf(selected(name) ?? '')) ? undefined : selected(name);
}

export function allSelected(name: string): string[] {
  return new URLSearchParams(location.search).getAll(name);
}

/** The selected value if it is among the options, else the fallback, which by default is the first. */
export function selectedOf(name: string, options: readonly string[], fallback = options[0]): string {
  const value = selected(name);
  return value !== undefined && options.includes(value) ? value : fallback;
}

export function queryString(changes: Changes, base = ''): string {
  const query = new URLSearchParams(base);
  for (const [name, value] of Object.entries(changes)) {
    query.delete(name);
    for (const one of [value ?? []].flat()) query.append(name, one);
  }
  return `?${query}`;
}

export function go(url: string, isAmendment = false): void {
  const view = selected('view');
  history[isAmendment ? 'replaceState' : 'pushState'](null, '', url);
  dispatchEvent(new Event(SELECTION_CHANGED));
  if (selected('view') !== view) scrollTo({ top: 0 });
}

/** Changes the URL. An amendment replaces the last entry in the browser's history, instead of adding one. */
export function select(changes: Changes, isAmendment = false): void {
  go(queryString(changes, location.search), isAmendment);
}

/** A link within the page, which can also be opened in a new tab. */
export function linkTo(url: string, text: string): HTMLAnchorElement {
  const onclick = (event: MouseEvent): void => {
    if (event.metaKey || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    go(url);
  };
  return el('a', { href: url, onclick }, text);
}
