import { spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { median } from 'simple-statistics';
import { sampleFiles } from '../../cli/demo/sample-files.js';
import { jhuFile } from '../../cli/demo/world-files.js';
import { dayOf } from '../../core/calendar.js';
import { query } from '../../library/query.js';
import { replay } from '../../library/replay.js';
import { launchChromium, VIEWS } from '../../scripts/browser.js';
import { dashboardUrlOf } from '../../scripts/dashboard-url.js';
import { serveFolder } from '../../scripts/file-server.js';
import { countyShape, feedShapes, loadShapes } from '../generated-feeds.js';
import { summaryHistory } from '../histories.js';
import { describe, EPISTREAM, race } from '../measure.js';
import type { Workbench } from '../workbench.js';

const COUNTIES = 3000;
/** Chromium spends a second of processor time on each new window, with no page in it. */
const WINDOW_START_MS = 1250;

/** Two editions of a JHU file, with generated Italian files, so that every view has something to draw. */
async function everySource(bench: Workbench): Promise<string> {
  const db = bench.path('dashboard.db');
  if (existsSync(db)) return db;
  const files = sampleFiles(1);
  files.delete('ecdc.csv');
  files.set('jhu.csv', jhuFile(289, { firstDay: dayOf('2020-01-22'), lastDay: dayOf('2023-03-09') }, 1));
  for (const [name, text] of files) writeFileSync(bench.path(name), text);
  const inputs = [...files.keys()].map((name) => (name === 'jhu.csv' && bench.jhuInput) || bench.path(name));
  await replay(bench.jhuInput ?? bench.path('jhu.csv'), { db, until: '2023-03-01' });
  await replay(inputs, { db });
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
  if (url.includes('&map=') && (await page.locator('#map svg').count()) === 0) throw new Error(`${url} drew no map`);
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

async function timePublishing(bench: Workbench, db: string): Promise<void> {
  const site = bench.path('dashboard-site');
  const [writing] = race([{ command: [...EPISTREAM, 'publish', site, '--db', db], output: site }], bench.runs);
  const [browser, server] = await Promise.all([launchChromium(), serveFolder(site)]);
  try {
    const page = await browser.newPage();
    const bodies: Array<Promise<Buffer>> = [];
    page.on('response', (response) => bodies.push(response.body()));
    await page.goto(server.url, { waitUntil: 'networkidle' });
    await page.waitForSelector('#cards');
    const kilobytes = Buffer.concat(await Promise.all(bodies)).length / 1000;
    console.log(`  publish: ${describe(writing)}; its first page loads ${kilobytes.toFixed(0)} KB, uncompressed`);
  } finally {
    server.close();
    await browser.close();
  }
}

export async function dashboard(bench: Workbench): Promise<void> {
  console.log('JHU and Italy');
  await timeViews(bench, await everySource(bench), VIEWS, ['source=jhu']);

  const shapes = feedShapes();
  const feeds = await loadShapes(bench.path('dashboard-feeds.db'), shapes);
  console.log(
    `${shapes.length} feeds; Now with the map of states, of countries and of ${shapes.at(-1)?.places.length} counties`,
  );
  await timeViews(bench, feeds, ['overview'], ['']);
  await timeViews(bench, feeds, ['now'], ['source=us-flu', 'source=eu-ili', 'source=us-measles']);
  await timePublishing(bench, feeds);

  console.log(`${COUNTIES} counties; Now with the map by rate, trend and percentile`);
  const counties = await loadShapes(bench.path('dashboard-counties.db'), [countyShape(COUNTIES)]);
  await timeViews(bench, counties, ['now'], ['map=rate', 'map=trend', 'map=percentile']);

  const db = summaryHistory(bench);
  const ids = (await query("SELECT id FROM edition WHERE source = 'vaccine-summary' ORDER BY id", { db })).map(
    ({ id }) => id,
  );
  const past = [0.01, 0.5].map((share) => ids[Math.floor(ids.length * share)]);
  console.log(`${ids.length} editions, as of ${past.join(', ')} and the latest`);
  const views = VIEWS.filter((view) => !['overview', 'continents', 'italy'].includes(view));
  await timeViews(
    bench,
    db,
    views,
    [...past, ''].map((id) => `source=vaccine-summary&as_of=${id}`),
  );
}
