import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { writeSite } from '../../dashboard/site/write-site.js';
import { untilDrawn } from '../../scripts/browser.js';
import { serveFolder } from '../../scripts/file-server.js';
import { run, succeed } from '../support/cli.js';
import { newFolder, write } from '../support/files.js';
import { hasBrowser } from '../support/prerequisites.js';
import { browsing, download } from './browsing.js';
import { CLIMBER, MARKUP, mappedFeeds } from './mapped-feeds.js';
import { squares } from './shapes.js';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
const textIn = (folder) =>
  filesIn(folder)
    .map((path) => readFileSync(join(folder, path), 'utf8'))
    .join();

const root = newFolder();
const site = join(root, 'health', 'site');
const ready = mappedFeeds().then(async (db) => {
  await succeed(['publish', site, '--db', db]);
  return db;
});

it('writes only inside its folder, and no path, origin or text of a row', async () => {
  const db = await ready;
  for (const path of filesIn(root))
    expect(path).toMatch(/^health\/site\/(index\.html|epistream-\w+\/(outlines\/)?[\w-]+\.\w+)$/);
  const text = textIn(site);
  expect(text).toContain(CLIMBER);
  for (const secret of [db, 'test.db', 'epistream-test-', 'private-name', 'Jane Roe'])
    expect(text).not.toContain(secret);
});

it('limits a site to the sources named, keeps only the shapes of a user’s file, and refuses an unknown source', async () => {
  const [db, folder] = [await ready, newFolder()];
  const shapes = write('shapes.json', JSON.stringify(squares(['France', 'Spain'])));
  await succeed(['publish', folder, '--db', db, '--source', 'europe', '--shapes', shapes]);
  expect(filesIn(folder).filter((path) => path.includes('outlines'))).toEqual([expect.stringContaining('shapes-')]);
  expect(textIn(folder)).not.toMatch(/Gaines|private@/);
  const { code, stderr } = await run(['publish', folder, '--db', db, '--source', 'asia']);
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining('no series named "asia"; there is counties, europe and states'),
  ]);
});

describe('publishing again', () => {
  const publish = (folder, text, sources = ['flu'], more = []) => {
    function* files() {
      yield ['overview.json', JSON.stringify({ sources: sources.map((source) => ({ source })), text })];
      yield* more;
    }
    return writeSite(folder, { page: '<title></title>', sources, files: files() }).version;
  };

  it('keeps the version before for open pages, and removes only older ones and what a crash left', () => {
    const folder = newFolder();
    for (const name of ['CNAME', 'epistream-notes/a.txt', 'epistream-0123456789abcdef.partial/files/a.json'])
      write(name, '', folder);
    const [, second, third] = ['one', 'two', 'three'].map((text) => publish(folder, text));
    expect(readdirSync(folder).sort()).toEqual(['CNAME', 'epistream-notes', second, third, 'index.html'].sort());
    expect(readFileSync(join(folder, 'index.html'), 'utf8')).toContain(third);
  });

  it('takes down at once a source that is no longer published', () => {
    const folder = newFolder();
    publish(folder, '', ['flu', 'secret']);
    publish(folder, '');
    expect(textIn(folder)).not.toContain('secret');
  });

  it('leaves the site as it was until the new one is whole, and if writing fails', () => {
    const folder = newFolder();
    const version = publish(folder, 'one');
    const before = [filesIn(folder), textIn(folder)];
    function* halfway() {
      expect(readFileSync(join(folder, 'index.html'), 'utf8')).toContain(version);
      yield ['no/such/folder.json', ''];
    }
    expect(() => publish(folder, 'two', ['flu'], halfway())).toThrow(`cannot write to ${folder}: no such file`);
    expect([filesIn(folder), textIn(folder)]).toEqual(before);
  });

  it('refuses to replace someone else’s index.html', () => {
    const folder = newFolder();
    write('index.html', 'Mine', folder);
    expect(() => publish(folder, '')).toThrow(/index\.html was not written by epistream/);
    expect(textIn(folder)).toBe('Mine');
  });
});

describe.runIf(hasBrowser)('a published site, under a subfolder of a plain file server', () => {
  const open = browsing(() => ready);
  let [server, url] = [null, ''];
  beforeAll(async () => {
    server = await serveFolder(root);
    url = `${server.url}health/site/`;
  });
  afterAll(() => server.close());
  const places = new URLSearchParams([MARKUP, CLIMBER, 'Texas'].map((place) => ['place', place]));

  it.each([
    ['', '#cards', []],
    ['view=now&source=states&map=trend', '#map, #now', ['map', 'now']],
    [`view=series&source=states&${places}&day=2024-11-30`, 'figure', ['daily', 'top-increase']],
    ['view=series&source=europe&day=1999-01-01', 'figure', ['daily']],
    [`view=editions&source=states&place=${CLIMBER}`, '#vintages', ['vintages']],
  ])('shows at ?%s what the server does, with the same downloads', async (query, parts, figures) => {
    const [served, published] = await Promise.all([open(query), open(query, { url })]);
    const drawn = (page) =>
      page
        .locator(parts)
        .evaluateAll((all) => all.map((one) => [one.textContent, one.querySelector('svg')?.innerHTML]));
    expect(await drawn(published)).not.toHaveLength(0);
    expect(await drawn(published)).toEqual(await drawn(served));
    for (const id of figures)
      expect(String(await download(published, id, 'csv'))).toBe(String(await download(served, id, 'csv')));
    expect(await published.locator('main img, #failure').count()).toBe(0);
  });

  it('has only its own views, no past, and pictures to download', async () => {
    const page = await open('view=sql&as_of=1', { url });
    expect(await page.locator('nav a').allTextContents()).toEqual(['Overview', 'Now', 'Series', 'Vintages']);
    expect([await page.locator('#past').count(), await page.locator('#timeline').isVisible()]).toEqual([0, false]);
    await page.locator('.glance').last().click();
    await untilDrawn(page);
    expect(String((await download(page, 'map', 'png')).subarray(1, 4))).toBe('PNG');
  });
});
