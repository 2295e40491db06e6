import type { Overview } from '../api-types.js';
import { el } from './dom.js';
import { patch } from './patch.js';
import { isPublished } from './published.js';
import { linkTo, queryString, selected } from './selection.js';
import { continents } from './views/continents.js';
import { editions } from './views/editions.js';
import { italy } from './views/italy.js';
import { now } from './views/now.js';
import { overview } from './views/overview.js';
import { series } from './views/series.js';
import { sql } from './views/sql.js';
import { trends } from './views/trends.js';
import { vaccines } from './views/vaccines.js';
import type { View } from './views/view.js';
import { vintages } from './views/vintages.js';

const VIEWS = isPublished
  ? [overview, now, series, vintages]
  : [overview, now, series, trends, continents, italy, vaccines, editions, sql];

/** Release 0.1 gave URLs with one of these and no view, and they must still open Series. */
const SERIES_SELECTIONS = ['place', 'day', 'scale'];

/** The database as it is now, once that is known. It decides which view comes first. */
let latest: Overview | undefined;

export function currentView(): View {
  const named = VIEWS.find(({ name }) => name === selected('view'));
  // A view with no data says which command would fill it, which is no use to a visitor.
  if (named && !(isPublished && latest && named.sources(latest).length === 0)) return named;
  if (SERIES_SELECTIONS.some((name) => selected(name) !== undefined)) return series;
  const live = latest?.sources.filter((one) => one.is_series && one.is_live) ?? [];
  return live.length > 1 && selected('source') === undefined ? overview : now;
}

/** Views with nothing to show move to the foot of the page. */
export function drawNavigation(known: Overview | undefined): void {
  latest = known ?? latest;
  const current = currentView();
  const link = (view: View): HTMLElement => {
    const url = queryString({ view: view.name, source: selected('source'), as_of: selected('as_of') });
    const properties = { id: `view-${view.name}`, ariaCurrent: view === current ? 'page' : null };
    return Object.assign(linkTo(url, view.title), properties);
  };
  const idle = VIEWS.filter((view) => view !== now && view !== current && latest && view.sources(latest).length === 0);
  const more = el('p', { id: 'idle-views' }, 'Views that have no data yet:', ...idle.map(link));
  patch(document.querySelector('nav') as Element, VIEWS.filter((view) => !idle.includes(view)).map(link), 'data');
  patch(document.querySelector('footer') as Element, idle.length > 0 && !isPublished ? [more] : [], 'data');
  document.title = `${current.title} · epistream`;
}
