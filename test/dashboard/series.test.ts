import { describe, expect, it } from 'vitest';
import { formatNumber } from '../../dashboard/page/format.js';
import { untilDrawn } from '../../scripts/browser.js';
import { eventually } from '../support/cli.js';
import { column, load, select, value } from '../support/database.js';
import { OWN, ownCsv, write } from '../support/files.js';
import { hasBrowser } from '../support/prerequisites.js';
import { browsing, csvOf, download, marks, press, selection, serve, tooltipAt } from './browsing.js';
import { dailyFeed, LAST_DATE, weeklyFeed } from './late-feeds.js';

describe.runIf(hasBrowser)('the view Series', () => {
  let db = '';
  const open = browsing(async () => {
    db = await weeklyFeed();
    return db;
  });
  const datesShown = async (page) => (await csvOf(page, 'daily')).map(([, date]) => date);
  const datesBetween = (from, to) =>
    column(db, "SELECT date FROM moving_average WHERE place = 'Brill' AND date BETWEEN ? AND ? ORDER BY 1", from, to);

  it('narrows the time by a preset, by dragging and by typing, and goes back', async () => {
    const page = await open('place=Brill');
    await press(page, '3 months');
    expect([selection(page).range, await datesShown(page)]).toEqual(['3m', datesBetween('2024-10-25', LAST_DATE)]);

    const chart = page.locator('#daily svg');
    await chart.scrollIntoViewIfNeeded();
    const { x, y } = await chart.boundingBox();
    const [from, to] = await chart.evaluate((svg) =>
      ['2024-11-10', '2024-12-20'].map((date) => svg.scale('x').apply(new Date(date))),
    );
    await page.mouse.move(x + to, y + 100);
    await page.mouse.down();
    await page.mouse.move(x + from, y + 120, { steps: 3 });
    await page.mouse.up();
    await untilDrawn(page);
    expect(selection(page)).toEqual({ place: 'Brill', from: '2024-11-10', to: '2024-12-20' });
    expect(await datesShown(page)).toEqual(datesBetween('2024-11-10', '2024-12-20'));

    await page.getByLabel('From', { exact: true }).fill('2024-12-01');
    await untilDrawn(page);
    expect(await datesShown(page)).toEqual(datesBetween('2024-12-01', '2024-12-20'));
    await page.goBack();
    await eventually(async () => expect(await page.locator('#choose-from').inputValue()).toBe('2024-11-10'));
  });

  it('words a weekly source as weeks, ends each curve in its nowcast, and switches to per 100,000', async () => {
    const page = await open('place=Ashby&range=1m');
    const [last] = select(
      db,
      "SELECT * FROM nowcast JOIN incidence USING (place, date) WHERE place = 'Ashby' AND lag = 0",
    );
    const nowcast = (share) => {
      const [estimate, low, high] = [last.estimate, last.low, last.high].map((one) => formatNumber(one * share));
      return [`Ashby: Nowcast ${estimate} (${low} to ${high})`];
    };
    const shows = (number) =>
      eventually(async () =>
        expect(await tooltipAt(page, 'daily', { x: 0.93, y: 0.33 })).toContain(
          `Week ending 25 Jan 2025\u200b${formatNumber(number)} `,
        ),
      );
    expect([await page.locator('#daily h2').textContent(), await marks(page, 'daily')]).toEqual([
      'Weekly values',
      nowcast(1),
    ]);
    expect(await page.locator('#daily .band path').count()).toBe(1);
    await shows(last.reported);
    await press(page, 'Per 100,000');
    expect([selection(page).per, await marks(page, 'daily')]).toEqual(['100k', nowcast(1 / 20)]);
    await shows(last.per_100k);
  });

  it('shows a level in its own unit, with no switch to per 100,000', async () => {
    const rows = ['2024-01-07', '2024-01-14', '2024-01-21'].map((date, at) => [date, 'Kent', 2.5 + at]);
    const inputs = write('flu.csv', ownCsv(rows));
    const feed = write('ili.feed.json', JSON.stringify({ ...OWN, inputs, level: true, unit: '% of visits' }));
    const page = await open('view=series', { url: await serve(await load(feed)) });
    expect(await page.locator('#daily [aria-label="y-axis label"]').textContent()).toBe('% of visits');
    expect(await page.locator('#top-increase svg').textContent()).toContain('28.6% from 3.5');
    expect(await page.locator('#per-100k').count()).toBe(0);
  });

  it('carries a daily nowcast into the 7-day average', async () => {
    const path = await dailyFeed();
    const page = await open('view=series', { url: await serve(path) });
    const expected = formatNumber(value(path, 'SELECT avg(estimate) FROM nowcast WHERE lag < 7'));
    expect(await marks(page, 'daily')).toEqual([expect.stringContaining(`Kent: Nowcast ${expected}`)]);
  });

  it('lays the seasons of one place over each other', async () => {
    const page = await open('place=Ashby&place=Brill');
    const seasons = () =>
      page
        .locator('#seasons path[aria-label]')
        .evaluateAll((all) => all.map((line) => [line.ariaLabel, line.getAttribute('d').split('L').length]));
    await page.getByLabel('Seasons of').selectOption('Brill');
    await untilDrawn(page);
    expect((await seasons())[1]).toEqual(['Season 2023–24', datesBetween('2023-07-01', '2024-06-30').length]);
    await page.getByLabel('A season starts in').selectOption('january');
    await untilDrawn(page);
    const years =
      "SELECT 'Season ' || substr(date, 1, 4), count(*) FROM moving_average WHERE place = 'Brill' GROUP BY 1";
    expect(await seasons()).toEqual(select(db, years).map(Object.values));
    expect(await page.locator('#seasons h2').textContent()).toBe('Brill, season by season');
  });

  it('says what each of the top increases starts from, in the week of any day', async () => {
    const page = await open('day=2025-01-22');
    const expected = select(
      db,
      `SELECT t.increase_pct, value FROM top_increase t JOIN moving_average m USING (place)
       WHERE t.date = '2025-01-25' AND m.date = '2025-01-18' ORDER BY rank`,
    ).map((row) => `${formatNumber(row.increase_pct)}% from ${formatNumber(row.value)}`);
    expect(expected).toHaveLength(4);
    expect(await page.locator('#top-increase [aria-label=text] text').allTextContents()).toEqual(expected);
    expect(await page.locator('#top-increase h2').textContent()).toBe(
      'Top 10 increases in the week ending 25 Jan 2025',
    );
  });

  it('saves a chart as SVG and PNG that stand alone, in light colours from a dark phone', async () => {
    const page = await open('place=Brill&per=100k', { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
    const svg = String(await download(page, 'daily', 'svg'));
    const text = await page.evaluate(
      (xml) => new DOMParser().parseFromString(xml, 'image/svg+xml').documentElement.textContent,
      svg,
    );
    for (const words of [
      'Weekly values per 100,000 people',
      'people a week',
      'Brill',
      'Figures to 25 Jan 2025',
      'Data: the source “flu”',
    ])
      expect(text).toContain(words);
    expect(svg).toContain('stroke="#0072b2"');
    expect(svg).not.toMatch(/var\(|currentColor/);

    const png = await download(page, 'daily', 'png');
    const pixels = await page.evaluate(async (base64) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const all = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
      return { width: image.width, corner: all[0], ofTheCurve: all.filter((pixel) => pixel === 0xffb27200).length };
    }, png.toString('base64'));
    expect(pixels).toMatchObject({ width: 1800, corner: 0xffffffff });
    expect(pixels.ofTheCurve).toBeGreaterThan(3000);
  });
});
