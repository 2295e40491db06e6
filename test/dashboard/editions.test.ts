import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { formatNumber } from '../../dashboard/page/format.js';
import { withSnapshot } from '../../pipeline/with-snapshot.js';
import { untilDrawn } from '../../scripts/browser.js';
import { eventually } from '../support/cli.js';
import { load, select } from '../support/database.js';
import { daily, OWN, ownCsv, write } from '../support/files.js';
import { hasBrowser } from '../support/prerequisites.js';
import { browsing, marks, selection, serve } from './browsing.js';
import { VINTAGES, weeklyFeed } from './late-feeds.js';

describe.runIf(hasBrowser)('editions on the page', () => {
  let db = '';
  const open = browsing(async () => {
    db = await weeklyFeed();
    return db;
  });
  const lastValueAsOf = (edition) =>
    withSnapshot(
      { db, asOf: String(edition) },
      (snapshot) =>
        snapshot.all("SELECT value FROM moving_average WHERE place = 'Brill' ORDER BY date DESC LIMIT 1")[0].value,
    );
  const valueShown = (page) =>
    page
      .locator('tr', { hasText: 'Brill' })
      .locator('.value')
      .evaluate((cell) => cell.firstChild.textContent);

  it('draws every vintage of a place, and scores the nowcast in a sentence', async () => {
    const page = await open('view=editions&place=Brill');
    const ends = (await marks(page, 'vintages')).filter((mark) => mark.startsWith('Edition'));
    expect(ends).toHaveLength(VINTAGES - 1);
    for (const [at, end] of ends.entries())
      expect(end).toMatch(new RegExp(`^Edition ${at + 1}\n.*: ${formatNumber(await lastValueAsOf(at + 1))}$`));
    const [score] = select(db, "SELECT * FROM nowcast_score WHERE place = 'Brill' AND lag = 0");
    const [reported, estimated] = [score.reported_error_pct, score.estimate_error_pct].map((one) => one.toFixed(1));
    expect(await page.locator('#vintages > p').textContent()).toMatch(
      new RegExp(`Over ${score.cases} weeks, the first report was ${reported}% .* the nowcast ${estimated}% `),
    );
  });

  it('opens on the last edition that revised something, and names files without their folders', async () => {
    const page = await open('view=editions');
    expect(await page.locator('#revisions h2').textContent()).toBe(`What edition ${VINTAGES} revised`);
    expect(await page.locator('#edition-list td:last-child').allTextContents()).toEqual(
      Array(VINTAGES + 1).fill('flu.csv'),
    );
  });

  it('names the edition that a time selects, though an older file was loaded after it', async () => {
    const file = (value) => write('a.csv', ownCsv(daily('A', '2024-04-01', Array(8).fill(value))));
    const own = await load(file(1), { ...OWN, publishedAt: '2024-06-01' });
    await load(file(2), { ...OWN, db: own, publishedAt: '2024-05-01' });
    const page = await open('as_of=2024-07-01', { url: await serve(own) });
    expect(await page.locator('#as-of-edition').textContent()).toBe('As of edition 1, 1 Jun 2024');
  });

  it('goes back in time by dragging and by keyboard, with one entry in the history for a drag', async () => {
    const page = await open('');
    const slider = page.getByLabel('As of edition');
    const { x, y, width, height } = await slider.boundingBox();
    await page.mouse.move(x + width - 4, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + height / 2, { steps: 12 });
    await page.mouse.up();
    const shows = (edition) =>
      eventually(async () =>
        expect([selection(page).as_of, await valueShown(page)]).toEqual([
          String(edition),
          formatNumber(await lastValueAsOf(edition)),
        ]),
      );
    await shows(10);
    await slider.press('ArrowLeft');
    await shows(9);
    await page.goBack();
    await page.locator('#past').waitFor({ state: 'detached' });
    expect(await page.locator('#as-of-edition').textContent()).toBe('Latest: edition 19, 30 Jan 2025');
    await page.getByLabel('or the end of').fill('2024-12-05');
    await untilDrawn(page);
    expect([await slider.inputValue(), await valueShown(page)]).toEqual(['9', formatNumber(await lastValueAsOf(10))]);
    await page.getByRole('link', { name: 'Back to the latest' }).click();
    await untilDrawn(page);
    expect(await slider.inputValue()).toBe('18');
  });

  it('plays from the first edition, pauses, and plays on to the latest', async () => {
    const page = await open('');
    await page.getByRole('button', { name: 'Play' }).click();
    await page.waitForURL(/as_of=[2-9]/);
    await page.getByRole('button', { name: 'Pause' }).click();
    await untilDrawn(page);
    expect(await valueShown(page)).toBe(formatNumber(await lastValueAsOf(selection(page).as_of)));
    await page.getByLabel('As of edition').fill('15');
    await page.getByRole('button', { name: 'Play' }).click();
    await page.waitForURL((url) => !url.searchParams.has('as_of'));
    await untilDrawn(page);
    expect([await page.locator('#play').textContent(), await valueShown(page)]).toEqual([
      'Play',
      formatNumber(await lastValueAsOf(19)),
    ]);
  });

  it('keeps the suggested places while it goes back in time', async () => {
    const page = await open('view=series');
    const suggested = await page.locator('.chips button').evaluateAll((all) => all.map((chip) => chip.value));
    await page.getByLabel('As of edition').press('Home');
    await untilDrawn(page);
    expect([suggested.length, new URL(page.url()).searchParams.getAll('place')]).toEqual([5, suggested]);
  });

  it('with 2,000 editions, offers sliders in place of lists, and writes their numbers with no separator', async () => {
    const loadWith = (last, path) =>
      load(write('flu.csv', ownCsv(daily('Kent', '2024-01-01', [1, last]))), { ...OWN, db: path });
    const path = await loadWith(1000);
    const raw = new Sqlite(path);
    // Copies of the first edition, since loading so many would take minutes.
    raw.exec('CREATE TEMP TABLE copy AS SELECT * FROM _edition; BEGIN');
    for (let id = 2; id < 2000; id++)
      raw.exec(`UPDATE copy SET id = ${id}, token = ${id}; INSERT INTO _edition SELECT * FROM copy`);
    raw.exec('COMMIT').close();
    await loadWith(2500, path);
    const page = await open('view=editions', { url: await serve(path) });
    expect(await page.locator('#revisions td').allTextContents()).toEqual([
      '2000',
      'flu',
      'Kent',
      '2024-01-02',
      '1,000',
      '2,500',
    ]);
    expect(await page.locator('#as-of-edition').textContent()).toContain('edition 2000,');
    expect(await page.locator('option').allTextContents()).toEqual(['flu', 'Kent']);
    await page.locator('#choose-versus').press('ArrowLeft');
    await untilDrawn(page);
    expect([selection(page).versus, await marks(page, 'differences')]).toEqual([
      '1998',
      [expect.stringContaining('from 1,000 to 2,500')],
    ]);
  });
});
