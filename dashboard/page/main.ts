import './ask-early.js';
import { messageOf } from '../../core/failure.js';
import type { Overview } from '../api-types.js';
import { areAnswersOf, forgetAnswers, getJson } from './api.js';
import { el } from './dom.js';
import { backToLatest, banners, heading } from './heading.js';
import { currentView, drawNavigation } from './navigation.js';
import { type Cause, patch } from './patch.js';
import { isPublished } from './published.js';
import { SELECTION_CHANGED, selected } from './selection.js';
import { Timeline } from './timeline.js';
import { sourcesOnShow } from './views/view.js';

const DRAWN = 'drawn';

const [main, activity, timelineBar] = ['main', '#activity', '#timeline'].map(
  (selector) => document.querySelector(selector) as HTMLElement,
);
const timeline = new Timeline(
  timelineBar,
  () => new Promise((resolve) => main.addEventListener(DRAWN, () => resolve(), { once: true })),
);

let drawings = 0;
let isDrawing = false;
let isOutdated = false;

/** Draws all that lies around the view, from the database as it is now, whichever edition is picked. */
async function drawFrame(): Promise<void> {
  let latest: Overview | undefined;
  try {
    latest = await getJson<Overview>('overview', { as_of: undefined });
  } finally {
    drawNavigation(latest);
  }
  const loading = latest.sources.filter(({ status }) => status === 'loading').map(({ source }) => source);
  activity.textContent = loading.length > 0 ? `Replaying ${loading.join(', ')}…` : '';
  const view = currentView();
  const names = sourcesOnShow(view, latest).map(({ source }) => source);
  timeline.show(
    latest.editions.filter(({ source, status }) => status === 'done' && names.includes(source)),
    // Otherwise another source could come first as of an earlier edition.
    view.showsOneSource ? { source: names } : {},
  );
}

async function blocksOf(): Promise<HTMLElement[]> {
  const blocks: HTMLElement[] = [];
  try {
    const [shown] = await Promise.all([getJson<Overview>('overview'), drawFrame()]);
    blocks.push(...banners(shown), ...(await currentView().render(shown)));
  } catch (error) {
    blocks.push(
      el(
        'p',
        { id: 'failure', className: 'banner', role: 'alert' },
        `This view cannot be shown: ${messageOf(error)}. `,
        selected('as_of') && backToLatest(),
      ),
    );
  }
  return [heading(currentView()), ...blocks];
}

async function draw(cause: Cause): Promise<void> {
  const drawing = ++drawings;
  isDrawing = true;
  if (cause !== 'data') main.ariaBusy = 'true';
  const blocks = await blocksOf();
  if (drawing !== drawings) return;
  patch(main, blocks, cause);
  main.ariaBusy = 'false';
  isDrawing = false;
  main.dispatchEvent(new Event(DRAWN));
  if (isOutdated) refresh();
}

/** Changes can come faster than charts are drawn, so all that come during a drawing lead to just one more. */
function refresh(): void {
  isOutdated = isDrawing;
  if (isDrawing) return;
  if (currentView().isLive) void draw('data');
  else drawFrame().catch(() => {});
}

function onDataChanged(): void {
  forgetAnswers();
  refresh();
}

let updates: EventSource | undefined;

/** A browser allows only a few connections to a site, so a hidden tab closes its event stream. */
function listenWhileVisible(): void {
  updates?.close();
  if (document.hidden || isPublished) return;
  let wasCutOff = false;
  updates = new EventSource('api/events');
  updates.addEventListener('change', onDataChanged);
  // Whatever changed before the connection was made has gone unannounced.
  updates.addEventListener('ready', async ({ data }) => {
    if (wasCutOff || !(await areAnswersOf(JSON.parse(data).stamp))) onDataChanged();
  });
  updates.onerror = () => {
    wasCutOff = true;
    activity.textContent = 'The server is not answering';
  };
}

let drawnWidth = main.clientWidth;
new ResizeObserver(() => {
  if (main.clientWidth !== drawnWidth) refresh();
  drawnWidth = main.clientWidth;
}).observe(main);

addEventListener('popstate', () => void draw('history'));
addEventListener(SELECTION_CHANGED, () => void draw('choice'));
document.addEventListener('visibilitychange', listenWhileVisible);
void draw('history');
listenWhileVisible();
