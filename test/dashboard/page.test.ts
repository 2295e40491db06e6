import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { formatNumber } from '../../dashboard/page/format.js';
import { untilDrawn, VIEWS } from '../../scripts/browser.js';
import { dashboardUrl, eventually, start, succeed } from '../support/cli.js';
import { load, select, value } from '../support/database.js';
import { daily, ecdc, newDb, OWN, ownCsv, write } from '../support/files.js';
import { hasBrowser } from '../support/prerequisites.js';
import { browsing, download, marks, press, serve, tooltipAt } from './browsing.js';

describe.runIf(hasBrowser)('the page', () => {
  const db = newDb();
  const open = browsing(async () => {
    await succeed(['demo', '--db', db]);
    return db;
  });

  it.each([
    [
      'view=series&day=2020-11-01',
      'top-increase',
      "place, increase_pct FROM top_increase WHERE source = 'ecdc' AND date = '2020-11-01'",
    ],
    [
      'view=trends&month=2020-10&method=lloyd',
      'slopes',
      "place, slope FROM trend_cluster WHERE source = 'ecdc' AND month = '2020-10' AND method = 'lloyd'",
    ],
    [
      'view=trends&month=2020-10&source=jhu',
      'wssse',
      "method, wssse FROM cluster_fit WHERE source = 'jhu' AND month = '2020-10'",
    ],
    ['view=continents', 'continent-weeks', "'Mean', mean FROM continent_week WHERE source = 'ecdc' AND NOT closed"],
    ['view=italy', 'mean_tests', "'Week of', mean_tests FROM italy_weekly"],
    ['view=italy', 'deaths', 'substr(month, 1, 4), deaths FROM italy_monthly'],
    ['view=italy', 'regions', 'region, positives_per_100k FROM region_latest'],
    [
      'view=vaccines&month=2021-03',
      'doses-per-centre',
      "region, daily_mean FROM doses_per_centre WHERE month = '2021-03'",
    ],
    ['view=vaccines&month=2021-03', 'women-forecast', "region, forecast FROM women_forecast WHERE month = '2021-03'"],
    [
      'view=vaccines&month=2021-03&k=5',
      'coverage-clusters',
      "region, doses_per_100 FROM coverage_forecast WHERE month = '2021-03'",
    ],
    ['view=vaccines', 'coverage-by-region-age', "region || ', ' || age, doses_per_100 FROM coverage_by_region_age"],
    ['view=vaccines', 'supplier-share', "age || ', ' || supplier, share_pct FROM supplier_share"],
    ['view=vaccines', 'category-share', 'month, share_pct FROM category_share WHERE doses > 0'],
    ['view=vaccines', 'coverage-intensive-care', "'patients', mean_intensive_care FROM coverage_monthly"],
    [
      'view=editions&source=ecdc&place=Alavia',
      'differences',
      "'from', new_value FROM revision WHERE source = 'ecdc' AND place = 'Alavia'",
    ],
  ])('draws at ?%s a mark in #%s for each row of the database', async (query, id, sql) => {
    const drawn = await marks(await open(query), id);
    const rows = select(db, `SELECT ${sql}`).map(Object.values);
    expect(rows).not.toHaveLength(0);
    expect(drawn).toHaveLength(rows.length);
    for (const [name, number] of rows)
      expect(
        drawn.some((text) => text.includes(name) && text.includes(` ${formatNumber(number)}`)),
        name,
      ).toBe(true);
  });

  it('adds a place by keyboard, keeps the selection in the URL, and offers the rows as CSV', async () => {
    const page = await open('place=Alavia');
    await page.getByLabel('Add a place').focus();
    await page.keyboard.type('beldo');
    await page.keyboard.press('Enter');
    await page.getByLabel('Remove Beldonia').waitFor();
    expect(await page.evaluate(() => document.activeElement.id)).toBe('choose-place');
    await press(page, 'Log');
    expect(new URL(page.url()).search).toBe('?place=Alavia&place=Beldonia&scale=log');
    expect(await page.locator('#daily path[aria-label]').count()).toBe(2);

    const csv = await (await fetch(await page.locator('#daily a[download]').evaluate((link) => link.href))).text();
    const rows = value(
      db,
      "SELECT count(*) FROM moving_average WHERE source = 'ecdc' AND place IN ('Alavia', 'Beldonia')",
    );
    expect(csv.trim().split('\n')).toHaveLength(rows + 1);
    await page.goBack();
    await page.goBack();
    await page.getByLabel('Remove Beldonia').waitFor({ state: 'detached' });
  });

  it('shows a revised value as it was when an earlier edition is picked, and a place named like markup as text', async () => {
    const place = '<img src=x onerror=alert(1)>';
    const path = newDb();
    for (const last of [40, 55])
      await load(write('flu.csv', ownCsv(daily(place, '2021-01-01', [10, 20, last]))), { ...OWN, db: path });
    const page = await open('view=series', { url: await serve(path) });
    const lastPoint = { x: 0.81, y: 0.5 };
    await eventually(async () =>
      expect(await tooltipAt(page, 'daily', lastPoint)).toMatch(/<img src=x.*3 Jan 2021.*55 /),
    );
    await page.getByLabel('As of edition').press('Home');
    await page.locator('#past').waitFor();
    await eventually(async () =>
      expect(await tooltipAt(page, 'daily', { x: 0.81, y: 0.42 })).toMatch(/3 Jan 2021.*40 /),
    );

    await page.getByLabel('As of edition').press('End');
    for (const view of ['Now', 'Trends', 'Editions']) {
      await page.getByRole('link', { name: view }).click();
      await untilDrawn(page);
      expect(await page.locator('main').textContent()).toContain('<img src=x');
      expect(await page.locator('main img').count()).toBe(0);
    }
  });

  it('fills in during a paced replay, with no reload', async () => {
    const replay = start([
      'replay',
      write('ecdc.csv', ecdc()),
      '--db',
      newDb(),
      '--speed',
      '12',
      '--serve',
      '--port',
      '0',
    ]);
    const page = await open('view=series', { url: await dashboardUrl(replay) });
    await page.evaluate(() => Object.assign(window, { isSamePage: true }));
    await page.locator('#daily summary').click();
    await page.getByLabel('Source').focus();
    const titles = new Set();
    await eventually(async () => {
      titles.add(await page.locator('#top-increase h2').textContent());
      expect(titles).toContain('Top 10 increases on 20 May 2020');
    });
    const names = (selector) =>
      page.locator(selector).evaluateAll((all) => all.map((one) => /\w+(?=:|$)/.exec(one.ariaLabel)[0]));
    expect(await names('.chips button')).toEqual(await names('#daily path[aria-label]'));
    expect(await page.locator('#daily details[open] table').count()).toBe(1);
    expect(await page.evaluate(() => document.activeElement.id)).toBe('choose-source');
    expect(titles.size).toBeGreaterThan(2);
    expect(await page.evaluate('window.isSamePage')).toBe(true);
    await replay.says(/Done in/);
    await page.close();
    expect((await replay.stop('SIGINT')).code).toBe(0);
  });

  it('lets a date be typed slowly, and takes it back with the page', async () => {
    const page = await open('day=2020-06-01', { locale: 'en-US' });
    const field = page.getByLabel('Day', { exact: true });
    await field.focus();
    for (const key of '1105') {
      await page.keyboard.press(key);
      await untilDrawn(page);
    }
    expect(new URL(page.url()).search).toBe('?day=2020-11-05');
    await page.goBack();
    await eventually(async () =>
      expect(await field.inputValue()).toBe(new URL(page.url()).searchParams.get('day') ?? '2020-12-10'),
    );
  });

  it('breaks a curve where days are missing', async () => {
    const rows = [...daily('A', '2021-01-01', [1, 2]), ...daily('A', '2021-03-01', [3, 4])];
    const page = await open('view=series', { url: await serve(await load(write('flu.csv', ownCsv(rows)), OWN)) });
    expect((await page.locator('#daily path[aria-label]').getAttribute('d')).match(/M/g)).toHaveLength(2);
  });

  it('draws an open month differently from a closed one', async () => {
    const dashed = async (month) =>
      (await open(`view=trends&month=${month}`)).locator('#slopes [stroke-dasharray] rect').count();
    expect([await dashed('2020-11'), await dashed('2020-12')]).toEqual([0, 50]);
  });

  it('runs SQL beside the list of tables', async () => {
    const page = await open('view=sql');
    await page.getByLabel('Query').fill('select count(*) as days from italy_weekly');
    await page.keyboard.press('Control+Enter');
    await page
      .getByRole('cell', { name: String(value(db, 'SELECT count(*) FROM italy_weekly')), exact: true })
      .waitFor();
    await page.getByRole('link', { name: 'region_latest' }).click();
    await page.getByRole('heading', { name: '21 rows' }).waitFor();
    expect(page.url()).toContain('from+region_latest');
  });

  it.each(VIEWS)('fits %s on a phone in dark mode, labelled as synthetic', async (view) => {
    const page = await open(`view=${view}`, { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(17, 21, 27)');
    expect(await page.locator('#synthetic').textContent()).toMatch(/^Synthetic data/);
    expect(await page.locator('#failure, .command').count()).toBe(0);
  });

  it.each(VIEWS)('draws %s once, and asks for no table twice', async (view) => {
    const asked = [];
    const prepare = async (page) => {
      page.on('request', (request) => {
        const { pathname, searchParams } = new URL(request.url());
        if (pathname.includes('/api/')) asked.push(`${pathname} as of ${searchParams.get('as_of')}`);
      });
      await page.addInitScript(() => {
        window.EventSource = class extends EventSource {
          constructor(url) {
            super(url);
            window.ready = new Promise((resolve) => this.addEventListener('ready', resolve));
          }
        };
        window.drawings = 0;
        addEventListener('drawn', () => window.drawings++, { capture: true });
      });
    };
    const page = await open(`view=${view}`, { prepare });
    // A drawing that the event had caused would have asked for its data by the next frame.
    await page.evaluate(() => window.ready.then(() => new Promise(requestAnimationFrame)));
    expect([await page.evaluate('drawings'), asked]).toEqual([1, [...new Set(asked)]]);
  });

  it('catches up with an edition that came before its event stream opened', async () => {
    const loadWith = (value, path) =>
      load(write('flu.csv', ownCsv(daily('Kent', '2021-01-01', Array(7).fill(value)))), { ...OWN, db: path });
    const path = await loadWith(1);
    const held = [];
    const prepare = (page) => page.route('**/api/events', (route) => held.push(route));
    const page = await open('', { url: await serve(path), prepare });
    await loadWith(2, path);
    // Long enough for the server not to take the write for one that is still going on.
    await setTimeout(300);
    await held[0].continue();
    await page.getByRole('cell', { name: '14', exact: true }).waitFor();
  });

  it('saves every chart as an SVG with its title, date and credit', async () => {
    for (const view of VIEWS.filter((one) => !['overview', 'now', 'sql'].includes(one))) {
      const page = await open(`view=${view}&source=ecdc`);
      const charts = await page.locator('figure:has(.drawing svg)').all();
      expect(charts, view).not.toHaveLength(0);
      for (const chart of charts) {
        const svg = String(await download(page, await chart.getAttribute('id'), 'svg'));
        expect(svg).toContain(`<title>${await chart.locator('h2').textContent()}</title>`);
        expect(svg).toMatch(/<(path|rect|circle) [^>]*aria-label.*Data: synthetic.*Figures to \d+ \w+ 20\d\d/s);
        expect(svg).not.toContain('var(');
      }
    }
  });

  it('offers the feeds when there is no database yet, and says which command fills a view', async () => {
    const url = await serve(newDb());
    const page = await open('', { url });
    expect(await page.locator('nav a').allTextContents()).toEqual(['Now']);
    expect(await page.locator('.command').allTextContents()).toEqual(
      expect.arrayContaining(['epistream follow us-flu --db test.db', 'epistream follow ecdc --db test.db']),
    );
    for (const view of ['Italy', 'Vaccines']) {
      await page.locator('footer').getByRole('link', { name: view }).click();
      await untilDrawn(page);
      expect(await page.locator('.command').textContent()).toBe(`epistream replay ${view.toLowerCase()} --db test.db`);
    }
  });
});
