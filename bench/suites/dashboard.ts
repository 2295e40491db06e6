import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { median } from 'simple-statistics';
import { sampleFiles } from '../../cli/demo/sample-files.js';
import { ecdcFile, jhuFile } from '../../cli/demo/world-files.js';
import { dayOf } from '../../core/calendar.js';
import { query } from '../../library/query.js';
import { replay } from '../../library/replay.js';
import { launchChromium, VIEWS } from '../../scripts/browser.js';
import { dashboardUrlOf } from '../../scripts/dashboard-url.js';
import { summaryHistory } from '../histories.js';
import { EPISTREAM } from '../measure.js';
import type { Workbench } from '../workbench.js';

const MANY_PLACES = 3000;
/** Chromium spends a second of processor time on each new window, with no page in it. */
const WINDOW_START_MS = 1250;

/** Two editions of a JHU file, with generated Italian files, so that every view has something to draw. */
async function everySource(bench: Workbench): Promise<string> {
  const db = bench.path('dashboard.db');
  const files = sampleFiles(1);
  files.delete('ecdc.csv');
  files.set('jhu.csv', jhuFile(289, { firstDay: dayOf('2020-01-22'), lastDay: dayOf('2023-03-09') }, 1));
  for (const [name, text] of files) writeFileSync(bench.path(name), text);
  const inputs = [...files.keys()].map((name) => (name === 'jhu.csv' && bench.jhuInput) || bench.path(name));
  await replay(bench.jhuInput ?? bench.path('jhu.csv'), { db, until: '2023-03-01' });
  await replay(inputs, { db });
  return db;
}

/** Four editions a day apart, which is enough for a nowcast. */
async function manyPlaces(bench: Workbench): Promise<string> {
  const [db, input] = [bench.path('places.db'), bench.path('places.csv')];
  writeFileSync(input, ecdcFile(MANY_PLACES, { firstDay: dayOf('2020-01-01'), lastDay: dayOf('2020-12-14') }, 1));
  for (const day of [11, 12, 13, 14]) await replay(input, { db, until: `2020-12-${day}` });
  return db;
}

/** By the page's own clock, since asking it from here takes a tenth of a second. */
const NOTE_PAINT = `window.painted = new Promise((resolve) => {
  const afterPaint = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  addEventListener('drawn', afterPaint, { capture: true });
})`;

/** From asking for the page, in a new window with an empty cache, until it is drawn and painted. */
async function drawingMs(browser: Browser, url: string): Promise<number> {
  const page = await browser.newPage();
  await page.addInitScript(NOTE_PAINT);
  await page.waitForTimeout(WINDOW_START_MS);
  await page.goto(url);
  const ms = await page.evaluate<number>('window.painted');
  if (await page.locator('#failure, #no-source').count()) throw new Error(`${url} drew nothing`);
  await page.close();
  return ms;
}

/** Prints a line for each view, with a median for each selection. */
async function timeViews(
  bench: Workbench,
  db: string,
  views: readonly string[],
  selections: readonly string[],
): Promise<void> {
  const browser = await launchChromium();
  const server = spawn(EPISTREAM[0], [EPISTREAM[1], 'serve', '--port', '0', '--db', db]);
  try {
    const url = await dashboardUrlOf(server);
    for (const view of views) {
      const medians: string[] = [];
      for (const selection of selections) {
        const times: number[] = [];
        while (times.length < bench.runs) times.push(await drawingMs(browser, `${url}?view=${view}&${selection}`));
        medians.push(median(times).toFixed(0));
      }
      console.log(`  ${view}: ${medians.join(', ')} ms`);
    }
  } finally {
    server.kill();
    await browser.close();
  }
}

export async function dashboard(bench: Workbench): Promise<void> {
  console.log('JHU and Italy');
  await timeViews(bench, await everySource(bench), VIEWS, ['source=jhu']);

  console.log(`${MANY_PLACES} places`);
  await timeViews(bench, await manyPlaces(bench), ['now'], ['']);

  const db = summaryHistory(bench);
  const ids = (await query("SELECT id FROM edition WHERE source = 'vaccine-summary' ORDER BY id", { db })).map(
    ({ id }) => id,
  );
  const past = [0.01, 0.25, 0.5, 0.99].map((share) => ids[Math.floor(ids.length * share)]);
  console.log(`${ids.length} editions, as of ${past.join(', ')} and the latest`);
  const views = VIEWS.filter((view) => !['continents', 'italy'].includes(view));
  await timeViews(
    bench,
    db,
    views,
    [...past, ''].map((id) => `source=vaccine-summary&as_of=${id}`),
  );
}
