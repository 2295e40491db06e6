import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { formatNumber } from '../../dashboard/page/format.js';
import { untilDrawn } from '../../scripts/browser.js';
import { eventually } from '../support/cli.js';
import { column, load, select } from '../support/database.js';
import { daily, OWN, ownCsv, write } from '../support/files.js';
import { hasBrowser } from '../support/prerequisites.js';
import { browsing, csvOf, press, selection, serve } from './browsing.js';
import { dailyFeed, LAST_DATE, weeklyFeed } from './late-feeds.js';

const nowAt = async (db) => (await fetch(`${await serve(db)}api/now?source=flu`)).json();

it('/api/now gives the last week of places that report steadily, now and then, or no more', async () => {
  const values = Array.from({ length: 120 }, (_, day) => 10 + day);
  const db = await load(
    write(
      'flu.csv',
      ownCsv([
        ...daily('Steady', '2024-01-01', values),
        ...daily('Patchy', '2024-01-01', values).filter((_, day) => day % 3 === 0),
        ...daily('Gone', '2024-01-01', values.slice(0, 20)),
        ...daily('Brief', '2024-01-01', [1]),
      ]),
    ),
    OWN,
  );
  const { date, places } = await nowAt(db);
  const lastRows = 'SELECT place, max(date) AS date, week_value, growth_pct FROM incidence GROUP BY place';
  expect(date).toBe('2024-04-29');
  expect(places).toMatchObject([{ place: 'Brief', week_value: null }, ...select(db, lastRows)]);
  const [, gone, patchy, steady] = places;
  expect(steady.recent).toEqual(Array.from({ length: 12 }, (_, week) => 7 * (49 + 7 * week)));
  expect([gone.recent.filter(Boolean), patchy.recent.filter(Boolean).length]).toEqual([[], 12]);
  expect(patchy.week_before).toBeCloseTo(115 + 118);
});

it('/api/now adds up the nowcasts of a daily source’s last 7 days', async () => {
  const db = await dailyFeed();
  const [kent] = (await nowAt(db)).places;
  const [expected] = column(db, 'SELECT sum(estimate) FROM nowcast WHERE lag < 7');
  expect([kent.week_value, expected > 650]).toEqual([630, true]);
  expect(kent.estimate).toBeCloseTo(expected);
});

describe.runIf(hasBrowser)('the view Now', () => {
  let db = '';
  const open = browsing(async () => {
    db = await weeklyFeed();
    return db;
  });
  const names = (page) => page.locator('#place-rows a').allTextContents();
  const rowOf = (page, place) => page.locator('tr', { has: page.getByRole('link', { name: place }) });

  it('comes first, and shows each place’s week, rate, trend, level and nowcast, with totals apart', async () => {
    const page = await open('');
    const expected = select(
      db,
      `SELECT i.*, n.*, trend, percentile FROM incidence i JOIN nowcast n USING (source, place, date)
       JOIN outlook USING (source, place, date) WHERE lag = 0`,
    );
    expect(expected).toHaveLength(5);
    for (const { place, week_value, per_100k, trend, percentile, estimate, low, high } of expected) {
      const [settled, from, to] = [estimate, low, high].map((value) => formatNumber(Math.round(value)));
      expect(await rowOf(page, place).locator('td').allTextContents()).toEqual([
        expect.stringMatching(new RegExp(`^${formatNumber(week_value)}from`)),
        formatNumber(per_100k),
        expect.stringMatching(new RegExp(trend, 'i')),
        expect.stringContaining(percentile === 100 ? 'the highest' : `above\u00a0${Math.floor(percentile)}%`),
        `${settled}${from} to ${to}`,
        '',
      ]);
    }
    const recent = column(db, "SELECT week_value FROM incidence WHERE place = 'Brill' ORDER BY date").slice(-12);
    expect(await rowOf(page, 'Brill').getByRole('img').getAttribute('aria-label')).toBe(
      recent.map(formatNumber).join('; '),
    );
    expect(await page.locator('#totals a').allTextContents()).toEqual(['All']);
    expect(await page.locator('#freshness').textContent()).toMatch(
      /ending 25 Jan 2025.* 30 Jan 2025.*(months|years) old$/,
    );
    expect(await page.locator('nav a').allTextContents()).toEqual(['Now', 'Series', 'Trends', 'Editions', 'SQL']);
  });

  it('takes its trends from the table outlook, which tells late reports from a true fall, and marks an old report', async () => {
    const page = await open('');
    const reading = async (place) =>
      `${await rowOf(page, place).getAttribute('class')} ${await rowOf(page, place).textContent()}`;
    expect(await reading('Côle')).toMatch(/^rising .*26from.2/);
    expect(await reading('Brill')).toMatch(/^steady /);
    expect(await reading('Eyam')).toMatch(/^falling /);
    expect(await reading('Ashby')).toMatch(/^rising /);
    expect(await reading('Dent')).toMatch(/^old Dentlast report 21 Dec 2024700/);
  });

  it('shows the change as reported for an edition that was stored without an outlook', async () => {
    const old = await dailyFeed();
    new Sqlite(old).exec('DELETE FROM _outlook').close();
    const page = await open('', { url: await serve(old) });
    expect(await page.locator('#place-rows .value').textContent()).toBe('630−10% from\u00a0700');
    expect(await page.locator('#sort-growth, #trend-rising').count()).toBe(0);
    expect(await page.locator('.key').textContent()).toContain('This edition has no trends');
  });

  it('sorts by keyboard, searches, narrows to a trend, and keeps all that in the URL', async () => {
    const page = await open('');
    const byRate = "SELECT place FROM incidence WHERE date = ? AND place <> 'All' ORDER BY per_100k DESC";
    expect(await names(page)).toEqual([...column(db, byRate, LAST_DATE), 'Dent']);
    for (const order of [
      ['Côle', 'Ashby', 'Brill', 'Eyam', 'Dent'],
      ['Eyam', 'Brill', 'Ashby', 'Côle', 'Dent'],
    ]) {
      await page.locator('#sort-growth').press('Enter');
      await untilDrawn(page);
      expect(await names(page)).toEqual(order);
    }
    await page.getByLabel('Find a place').pressSequentially('cole');
    await untilDrawn(page);
    expect([await names(page), selection(page)]).toEqual([['Côle'], { sort: 'growth', order: 'asc', search: 'cole' }]);
    await page.getByLabel('Find a place').fill('');
    await press(page, 'Rising 2');
    await page.reload();
    await untilDrawn(page);
    expect((await csvOf(page, 'now')).map(([place]) => place)).toEqual(['All', 'Ashby', 'Côle']);
  });

  it.each([360, 768])('keeps all its columns within %i pixels', async (width) => {
    const page = await open('', { viewport: { width, height: 700 } });
    expect(await page.locator('#now').evaluate((card) => card.scrollWidth - card.clientWidth)).toBe(0);
  });

  it('opens a place’s series from its row, as of the same edition', async () => {
    const page = await open('as_of=10');
    expect(await page.locator('#freshness').textContent()).toMatch(/30 Nov 2024.*4 days old when published$/);
    await rowOf(page, 'Eyam').locator('td').first().click();
    await page.getByLabel('Remove Eyam').waitFor();
    expect(selection(page)).toEqual({ view: 'series', source: 'flu', place: 'Eyam', as_of: '10' });
  });

  it('lists many places in two steps, finds any of them, and keeps a search while data arrives', async () => {
    const file = (value) =>
      write(
        'flu.csv',
        ownCsv(Array.from({ length: 310 }, (_, at) => daily(`P${at}`, '2024-01-01', Array(7).fill(value + at))).flat()),
      );
    const many = await load(file(1), OWN);
    const page = await open('', { url: await serve(many) });
    expect(await names(page)).toHaveLength(100);
    await press(page, 'Show all 310 places');
    expect(await names(page)).toHaveLength(310);
    await page.getByLabel('Find a place').fill('p0');
    await load(file(2), { ...OWN, db: many });
    await eventually(async () => expect(await page.locator('#place-rows .value').allTextContents()).toEqual(['14']));
    expect(await page.evaluate(() => document.activeElement.value)).toBe('p0');
  });
});
