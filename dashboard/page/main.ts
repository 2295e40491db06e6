import { messageOf } from '../../log/failure.js';
import type { Overview } from '../api-types.js';
import { getJson } from './api.js';
import { el, patch } from './dom.js';
import { banners, heading } from './heading.js';
import { linkTo, queryString, SELECTION_CHANGED, selected } from './selection.js';
import { continents } from './views/continents.js';
import { editions } from './views/editions.js';
import { italy } from './views/italy.js';
import { series } from './views/series.js';
import { sql } from './views/sql.js';
import { trends } from './views/trends.js';
import { vaccines } from './views/vaccines.js';
import type { View } from './views/view.js';

const VIEWS = [series, trends, continents, italy, vaccines, editions, sql];

const [main, nav, activity] = ['main', 'nav', '#activity'].map(
  (selector) => document.querySelector(selector) as HTMLElement,
);

let drawings = 0;
let isDrawing = false;
let isOutdated = false;

const currentView = (): View => VIEWS.find(({ name }) => name === selected('view')) ?? series;

function drawNavigation(current: View): void {
  const links = VIEWS.map((view) => {
    const link = linkTo(
      queryString({ view: view.name, source: selected('source'), as_of: selected('as_of') }),
      view.title,
    );
    return Object.assign(link, { id: `view-${view.name}`, ariaCurrent: view === current ? 'page' : null });
  });
  patch(nav, links, (old, fresh) => old.isEqualNode(fresh));
  document.title = `${current.title} · epistream`;
}

async function blocksOf(view: View): Promise<HTMLElement[]> {
  const blocks: HTMLElement[] = [];
  try {
    const latest = await getJson<Overview>('overview', { as_of: undefined });
    const loading = latest.sources.filter(({ status }) => status === 'loading').map(({ source }) => source);
    activity.textContent = loading.length > 0 ? `Replaying ${loading.join(', ')}…` : '';
    blocks.push(heading(view, latest));
    const shown = selected('as_of') ? await getJson<Overview>('overview') : latest;
    blocks.push(...banners(shown), ...(await view.render(shown)));
  } catch (error) {
    blocks.push(
      el('p', { id: 'failure', className: 'banner', role: 'alert' }, `This view cannot be shown: ${messageOf(error)}`),
    );
  }
  return blocks;
}

/** A control that is in use stays as it is: replacing it would close its list, or lose what is being typed. */
function isInUse(block: Element, cause: 'reader' | 'data'): boolean {
  const focused = document.activeElement;
  if (cause === 'data' && block.querySelector('details[open]')) return true;
  if (!block.matches('.controls, .heading') || !focused || !block.contains(focused)) return false;
  return cause === 'data' || (focused.matches('[type=date]') && block.matches('.controls') && document.hasFocus());
}

async function draw(cause: 'reader' | 'data'): Promise<void> {
  const drawing = ++drawings;
  const view = currentView();
  isDrawing = true;
  if (cause === 'reader') main.ariaBusy = 'true';
  drawNavigation(view);
  const blocks = await blocksOf(view);
  if (drawing !== drawings) return;
  patch(
    main,
    blocks,
    (old, fresh) =>
      isInUse(old, cause) || (cause === 'data' && old.matches('.controls, .heading') && old.isEqualNode(fresh)),
  );
  main.ariaBusy = 'false';
  isDrawing = false;
  if (isOutdated) onDataChanged();
}

/** Changes can come faster than charts are drawn, so those that come meanwhile make one more drawing. */
function onDataChanged(): void {
  isOutdated = isDrawing;
  if (!isDrawing && currentView().isLive) void draw('data');
}

let updates: EventSource | undefined;

/** A browser allows a site few connections, so a tab gives its own up while it is hidden. */
function listenWhileVisible(): void {
  updates?.close();
  if (document.hidden) return;
  updates = new EventSource('api/events');
  updates.addEventListener('change', onDataChanged);
  // Whatever changed before the connection was made has gone unannounced.
  updates.addEventListener('ready', onDataChanged);
  updates.onerror = () => {
    activity.textContent = 'The server is not answering';
  };
}

let drawnWidth = main.clientWidth;
new ResizeObserver(() => {
  if (main.clientWidth !== drawnWidth) onDataChanged();
  drawnWidth = main.clientWidth;
}).observe(main);

for (const event of ['popstate', SELECTION_CHANGED]) addEventListener(event, () => void draw('reader'));
document.addEventListener('visibilitychange', listenWhileVisible);
void draw('reader');
listenWhileVisible();
