import { messageOf } from '../../core/failure.js';
import type { Overview } from '../api-types.js';
import { getJson } from './api.js';
import { el } from './dom.js';
import { banners, heading } from './heading.js';
import { type Cause, patch } from './patch.js';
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
  patch(nav, links, 'data');
  document.title = `${current.title} · epistream`;
}

/** The database as it is now, whichever edition is picked. It also tells the header what is being replayed. */
async function getLatest(): Promise<Overview> {
  const latest = await getJson<Overview>('overview', { as_of: undefined });
  const loading = latest.sources.filter(({ status }) => status === 'loading').map(({ source }) => source);
  activity.textContent = loading.length > 0 ? `Replaying ${loading.join(', ')}…` : '';
  return latest;
}

async function blocksOf(view: View): Promise<HTMLElement[]> {
  const blocks: HTMLElement[] = [];
  try {
    const latest = await getLatest();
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

async function draw(cause: Cause): Promise<void> {
  const drawing = ++drawings;
  const view = currentView();
  isDrawing = true;
  if (cause !== 'data') main.ariaBusy = 'true';
  drawNavigation(view);
  const blocks = await blocksOf(view);
  if (drawing !== drawings) return;
  patch(main, blocks, cause);
  main.ariaBusy = 'false';
  isDrawing = false;
  if (isOutdated) onDataChanged();
}

/** Changes can come faster than charts are drawn, so those that come meanwhile make one more drawing. */
function onDataChanged(): void {
  isOutdated = isDrawing;
  if (isDrawing) return;
  if (currentView().isLive) void draw('data');
  else getLatest().catch(() => {});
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

addEventListener('popstate', () => void draw('history'));
addEventListener(SELECTION_CHANGED, () => void draw('choice'));
document.addEventListener('visibilitychange', listenWhileVisible);
void draw('history');
listenWhileVisible();
