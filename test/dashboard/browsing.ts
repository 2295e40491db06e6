import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium, untilDrawn } from '../../scripts/browser.js';
import { dashboardUrl, start } from '../support/cli.js';

export const serve = (db, ...flags) => dashboardUrl(start(['serve', '--db', db, '--port', '0', ...flags]));

/** Gives a suite a browser, and fails any test that leaves a word in its console, as a failed request does, or asks another host for anything. */
export function browsing(prepareDb) {
  let [browser, ownUrl] = [null, ''];
  const complaints = [];
  beforeAll(async () => {
    [browser, ownUrl] = await Promise.all([launchChromium(), prepareDb().then(serve)]);
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });

  return async (query, { url = ownUrl, prepare = undefined, ...options } = {}) => {
    const page = await browser.newPage(options);
    page
      .on('console', (message) => complaints.push(message.text()))
      .on('pageerror', (error) => complaints.push(error.message))
      .on('request', (request) => {
        if (new URL(request.url()).origin !== new URL(url).origin) complaints.push(`a request to ${request.url()}`);
      });
    await prepare?.(page);
    await page.goto(`${url}?${query}`);
    await untilDrawn(page);
    return page;
  };
}

export const selection = (page) => Object.fromEntries(new URL(page.url()).searchParams);

export const marks = (page, id) =>
  page.locator(`#${id} :is(rect, circle)[aria-label]`).evaluateAll((all) => all.map((mark) => mark.ariaLabel));

export async function press(page, name, within = 'body') {
  await page.locator(within).getByRole('button', { name }).click();
  await untilDrawn(page);
}

export async function tooltipAt(page, id, share) {
  const chart = page.locator(`#${id} svg`).first();
  const { width, height } = await chart.boundingBox();
  await chart.hover({ position: { x: width * share.x, y: height * share.y } });
  return chart.locator('[aria-label=tip]').textContent();
}

export async function download(page, id, format) {
  const [saved] = await Promise.all([page.waitForEvent('download'), page.locator(`#${id}-${format}`).click()]);
  expect(saved.suggestedFilename()).toMatch(new RegExp(`\\.${format}$`));
  return readFileSync(await saved.path());
}

/** The rows of a figure's CSV, without its header. */
export async function csvOf(page, id) {
  const lines = String(await download(page, id, 'csv')).trim();
  return lines
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
}
