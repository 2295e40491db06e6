import { topology } from 'topojson-server';
import { describe, expect, it } from 'vitest';
import { untilDrawn } from '../../scripts/browser.js';
import { select } from '../support/database.js';
import { newDb, write } from '../support/files.js';
import { hasBrowser } from '../support/prerequisites.js';
import { browsing, csvOf, download, press, selection, serve } from './browsing.js';
import { CLIMBER, loadWeekly, MARKUP, mappedFeeds } from './mapped-feeds.js';
import { squares } from './shapes.js';

const region = (page, place) => page.locator(`#map .regions path[aria-label^="${place}"]`).first();
const legendOf = (page) =>
  page
    .locator('#map .legend > span')
    .evaluateAll((all) =>
      all.map((entry) => ({ label: entry.textContent, colour: getComputedStyle(entry.firstChild).backgroundColor })),
    );

/** What the legend says of a place's colour. */
async function readingOf(page, place) {
  const fill = await region(page, place).evaluate((path) => getComputedStyle(path).fill);
  return fill.startsWith('url') ? 'hatched' : (await legendOf(page)).find(({ colour }) => colour === fill).label;
}

/** CIE lightness, from 0 to 100. */
function lightness(colour) {
  const [r, g, b] = colour.match(/\d+/g).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
  return 116 * Math.cbrt(0.2126 * r + 0.7152 * g + 0.0722 * b) - 16;
}

describe.runIf(hasBrowser)('several sources', () => {
  let db = '';
  const open = browsing(async () => {
    db = await mappedFeeds();
    return db;
  });

  it('open on the Overview, which loads no outlines, and whose cards open Now', async () => {
    const asked = [];
    const page = await open('', { prepare: (fresh) => fresh.on('request', (request) => asked.push(request.url())) });
    const [counties, europe, states] = await page.locator('.glance').allTextContents();
    expect(counties).toMatch(/Sum of its 3 places, week ending 25 Jan 2025400 .*Falling.*Very low.*0of 3 places/);
    expect(europe).toMatch(/Median of its 3 places.*4,100 visits.*Rising.*Very high.*2of 3 places/);
    expect(states).toMatch(/Total \(Nation\), week.*9,100 cases.*Rising.*Very highthe highest.*1of 6 places/);
    expect(asked.join()).not.toContain('outlines');
    await page.locator('.glance').last().click();
    await page.locator('#map').waitFor();
    expect(selection(page)).toEqual({ view: 'now', source: 'states' });
  });

  it('are mapped by rate, trend and percentile, with the places that are not on the map named as text', async () => {
    const page = await open('source=states');
    const rates = select(db, "SELECT place, per_100k FROM incidence WHERE source = 'states' AND date = '2025-01-25'");
    for (const place of ['Georgia', 'Texas', 'Ohio']) {
      const label = await readingOf(page, place);
      const [from, to = Number.POSITIVE_INFINITY] = label
        .replace('Under', '0')
        .match(/[\d.]+/g)
        .map(Number);
      expect(rates.find((row) => row.place === place).per_100k).toSatisfy((rate) => rate >= from && rate < to);
    }
    const readings = () => Promise.all(['Georgia', 'Texas', 'Ohio', 'Utah'].map((place) => readingOf(page, place)));
    await press(page, 'Trend', '#now-controls');
    expect(await readings()).toEqual(['▲\u00a0Rising', '▼\u00a0Falling', 'Steady', 'hatched']);
    await press(page, 'Level', '#now-controls');
    expect(await readings()).toEqual(['Very high', 'Very low', 'Usual', 'hatched']);
    expect(await page.locator('#map .key').textContent()).toBe(
      `2 places not on the map: “${CLIMBER}” and “${MARKUP}”.`,
    );
    expect(await page.locator('main img').count()).toBe(0);
  });

  it.each(['light', 'dark'])('have shades that differ in lightness, in a %s theme', async (colorScheme) => {
    const page = await open('source=states', { colorScheme });
    for (const by of ['Rate', 'Trend', 'Level']) {
      await press(page, by, '#now-controls');
      const steps = (await legendOf(page)).slice(0, -2).map(({ colour }) => lightness(colour));
      if (by === 'Trend') steps.sort((one, other) => (colorScheme === 'dark' ? one - other : other - one));
      const gaps = steps.slice(1).map((step, at) => (step - steps[at]) * (colorScheme === 'dark' ? 1 : -1));
      expect(Math.min(...gaps), by).toSatisfy((gap) => gap > 7 && gap < 100);
    }
  });

  it('give a place’s figures under the pointer, its series on a click, and the map as a download', async () => {
    const page = await open('source=states');
    const svg = String(await download(page, 'map', 'svg'));
    expect(svg).toMatch(/<pattern id="hatched".*aria-label="Georgia.*not on the map.*Outlines: US Census Bureau/s);
    expect(svg).not.toMatch(/var\(|<img/);
    expect(String((await download(page, 'map', 'png')).subarray(1, 4))).toBe('PNG');
    expect((await csvOf(page, 'map')).map(([place]) => place)).toEqual(['Georgia', 'Ohio', 'Texas', 'Utah']);
    await region(page, 'Georgia').hover();
    expect(await page.locator('#map [aria-label=tip]').textContent()).toMatch(
      /Georgia.*4,100 cases.*410 per 100,000.*Rising/,
    );
    await region(page, 'Georgia').click();
    await page.getByLabel('Remove Georgia').waitFor();
  });

  it('follow the timeline, on a scale that holds still', async () => {
    const page = await open('source=states');
    const [legend, before] = [await legendOf(page), await readingOf(page, 'Texas')];
    await page.getByLabel('As of edition').press('Home');
    await page.locator('#past').waitFor();
    await untilDrawn(page);
    expect(await region(page, 'Texas').getAttribute('aria-label')).toContain(
      '2,278 cases in the week ending 14 Dec 2024',
    );
    expect([await legendOf(page), (await readingOf(page, 'Texas')) === before]).toEqual([legend, false]);
  });

  it('fit the map to their places, and never shade it by counts', async () => {
    const europe = await open('source=europe');
    const [map, spain] = await Promise.all(
      [europe.locator('#map svg'), region(europe, 'Spain')].map((one) => one.boundingBox()),
    );
    expect(spain.height / map.height).toBeGreaterThan(0.15);
    expect(await europe.locator('#map h2').textContent()).toBe('Visits per 100,000');
    const counties = await open('source=counties&map=rate');
    expect(await counties.locator('[id^=map-][aria-pressed]').allTextContents()).toEqual(['Trend', 'Level']);
    expect(await readingOf(counties, 'Lea')).toBe('At zero');
    expect(await counties.locator('#totals').textContent()).toMatch(/^Sum of its 3 places400from.600.*Falling/);
  });

  it('are drawn on a user’s GeoJSON or projected TopoJSON, but a level that is no rate is not shaded', async () => {
    const own = newDb();
    await loadWeekly(own, 'beds', { West: () => 1, East: () => 2 }, { level: true, unit: 'beds in use' });
    await loadWeekly(own, 'metres', { Left: () => 1, Right: () => 2 });
    const files = [squares(['West', 'East']), topology({ wards: squares(['Left', 'Right'], 10_000) })];
    const url = await serve(own, ...files.flatMap((file) => ['--shapes', write('shapes.json', JSON.stringify(file))]));
    for (const [source, ...places] of [
      ['beds', 'West', 'East'],
      ['metres', 'Left', 'Right'],
    ]) {
      const page = await open(`source=${source}`, { url });
      const [west, east] = await Promise.all(places.map((place) => region(page, place).boundingBox()));
      expect((east.x - west.x) / west.width).toBeCloseTo(1, 1);
      expect(await page.locator('#map-rate').count()).toBe(0);
    }
  });
});
