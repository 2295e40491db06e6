import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, it, vi } from 'vitest';
import { replay } from '../../library/index.js';
import { proxyFor } from '../../producer/fetching/http/proxy.js';
import { mirrored, rawFileOf } from '../../producer/fetching/http/urls.js';
import { eventually, run, start, succeed } from '../support/cli.js';
import { column, load, value } from '../support/database.js';
import { daily, newDb, newFolder, OWN, OWN_FLAGS, ownCsv } from '../support/files.js';
import { startUpstream } from '../support/upstream.js';

const cases = (days, place = 'A') => ownCsv(daily(place, '2021-01-01', Array(20 + days).fill(5)));
const loaded = (db) => column(db, "SELECT rows - 20 FROM edition WHERE status = 'done' ORDER BY id");
const answer = (status, headers, body) => (response) => response.writeHead(status, headers).end(body);

async function serving(file) {
  const upstream = await startUpstream();
  upstream.files.set('/a.csv', file);
  return { ...upstream, file: `${upstream.url}/a.csv` };
}

const follow = (url, db, env = {}) => start(['follow', url, ...OWN_FLAGS, '--every', '30ms', '--db', db], { env });

describe('a download', () => {
  it('waits out a 202, and takes a 203', async () => {
    const upstream = await serving((response) => {
      upstream.files.set('/a.csv', answer(203, {}, cases(1)));
      response.writeHead(202, { 'retry-after': '1' }).end();
    });
    expect(loaded(await load(upstream.file, OWN))).toEqual([1]);
    expect(upstream.requests[1].at - upstream.requests[0].at).toBeGreaterThanOrEqual(990);
  });

  it('is whole without a last line end, if its encoding is the identity', async () => {
    const { file } = await serving(answer(200, { 'content-encoding': 'identity' }, cases(1).trimEnd()));
    expect(loaded(await load(file, OWN))).toEqual([1]);
  });

  it.each([
    ['windows-1251', 'windows-1251', 'Москва'],
    ['"Shift_JIS"', 'shift_jis', '東京'],
    ['ISO-8859-1', 'utf-8', 'Zürich'],
    ['utf-8', 'windows-1252', 'Zürich'],
    ['no-such-charset', 'utf-8', 'Zürich'],
  ])('declared as %s and written in %s is read right', async (declared, encoding, place) => {
    const headers = { 'content-type': `text/csv; charset=${declared}` };
    const { file } = await serving(answer(200, headers, iconv.encode(cases(1, place), encoding)));
    expect(column(await load(file, OWN), 'SELECT DISTINCT place FROM moving_average')).toEqual([place]);
  });

  it('reads a time in asctime form as GMT, and stores none from the future', async () => {
    const [upstream, db] = [
      await serving(answer(200, { 'last-modified': 'Sun May  2 04:07:00 2021' }, cases(1))),
      newDb(),
    ];
    await succeed(['replay', upstream.file, ...OWN_FLAGS, '--db', db], { env: { TZ: 'Asia/Tokyo' } });
    upstream.files.set('/a.csv', answer(200, { 'last-modified': 'Fri, 01 Jan 2100 00:00:00 GMT' }, cases(2)));
    await load(upstream.file, { ...OWN, db });
    const [past, future] = column(db, 'SELECT published_at FROM edition ORDER BY id');
    expect(past).toBe('2021-05-02T04:07:00Z');
    expect(Date.parse(future)).toBeLessThanOrEqual(Date.now());
  });

  it.each([
    ['/a.csv', /redirects more than 20 times/],
    ['data:text/csv,a', /redirects to no http URL/],
  ])('is refused if it redirects to %s', async (location, reason) => {
    const { file } = await serving(answer(302, { location }));
    expect(await replay(file, { db: newDb() })).toMatchObject([
      { kind: 'refused', reason: expect.stringMatching(reason) },
    ]);
  });
});

describe('a header', () => {
  it('follows a redirect on its own host only, and is not stored', async () => {
    const [other, first, db] = [await serving(cases(1)), await serving(answer(302, { location: '/b.csv' })), newDb()];
    first.files.set('/b.csv', answer(307, { location: other.file }));
    vi.stubEnv('EPISTREAM_HEADER', 'X-Token: secret\nAuthorization: Bearer secret');
    await load(first.file, { ...OWN, db }).finally(vi.unstubAllEnvs);
    const sent = { 'x-token': 'secret', authorization: 'Bearer secret' };
    expect(first.requests).toMatchObject([{ headers: sent }, { headers: sent }]);
    expect(JSON.stringify(other.requests) + readFileSync(db, 'latin1')).not.toContain('secret');
  });

  it('is a flag too, and is not quoted when it is wrong', async () => {
    const upstream = await serving(cases(1));
    const flags = [...OWN_FLAGS, '--header', 'X-Token: secret', '--db', newDb()];
    expect((await succeed(['replay', upstream.file, ...flags])).stderr).not.toContain('secret');
    expect(upstream.requests[0].headers['x-token']).toBe('secret');
    await expect(load(upstream.file, { header: 'Bearer secret' })).rejects.toThrow(/^--header must be (?!.*secret)/);
  });
});

describe('a proxy', () => {
  it('is asked for http, tunnelled through for https, and passed by for NO_PROXY', async () => {
    const [upstream, proxy] = [await serving(cases(1)), await startUpstream()];
    proxy.files.set(upstream.file, cases(2));
    const through = proxy.url.replace('//', '//user:secret@');
    const replayWith = async (url, env, db = newDb()) => ({
      db,
      ...(await run(['replay', url, ...OWN_FLAGS, '--db', db], { env })),
    });
    const [proxied, direct, tunnelled] = await Promise.all([
      replayWith(upstream.file, { HTTP_PROXY: through }),
      replayWith(upstream.file, { HTTP_PROXY: through, NO_PROXY: 'localhost, 127.0.0.0/8' }),
      replayWith(upstream.file.replace('http', 'https'), { HTTPS_PROXY: through }),
    ]);
    expect([loaded(proxied.db), loaded(direct.db)]).toEqual([[2], [1]]);
    expect(proxied.stderr).not.toMatch(/warning/i);
    expect(tunnelled.stderr).toMatch(/^flu: refused https(?!.*secret).*403/);
    expect(new Set(proxy.requests.map(({ path }) => path))).toEqual(
      new Set([upstream.file, new URL(upstream.url).host]),
    );
    for (const { headers } of proxy.requests)
      expect(headers['proxy-authorization']).toBe(`Basic ${btoa('user:secret')}`);
  });

  it.each([
    ['', true],
    ['*', false],
    ['example.test', false],
    ['.example.test', false],
    ['ample.test', true],
    ['other.test,DATA.example.test:443', false],
    ['data.example.test:8443', true],
    ['10.0.0.0/8 ::1', true],
  ])('is used, under NO_PROXY=%s: %s', (NO_PROXY, isUsed) => {
    const proxy = proxyFor(new URL('https://data.example.test/a.csv'), { https_proxy: 'proxy.test:3128', NO_PROXY });
    expect(proxy).toBe(isUsed ? 'http://proxy.test:3128' : undefined);
  });
});

it("takes a GitHub page for its raw file, and keeps a URL's path and query on a mirror", () => {
  const raw = (url) => rawFileOf(new URL(url))?.href;
  expect(raw('https://github.com/o/r/blob/main/a%20b/c.csv?plain=1#L2')).toBe(
    'https://raw.githubusercontent.com/o/r/main/a%20b/c.csv',
  );
  expect(['https://github.com/o/r', 'https://example.test/o/r/blob/main/c.csv'].map(raw)).toEqual([
    undefined,
    undefined,
  ]);
  const onMirror = (url) => mirrored(new URL(url), new URL('http://mirror.test/base/')).href;
  expect(onMirror('https://user:secret@example.test/a.csv?b=1')).toBe('http://mirror.test/base/a.csv?b=1');
  expect(onMirror('http://localhost:8000/a.csv')).toBe('http://localhost:8000/a.csv');
});

describe.concurrent('a follower', () => {
  it('fetches its copies again after a cleaner has removed the temporary folder', async () => {
    const [upstream, db, TMPDIR] = [await serving(cases(1)), newDb(), newFolder()];
    upstream.files.set('/b.csv', cases(1, 'B'));
    const urls = [upstream.file, `${upstream.url}/b.csv`];
    const follower = start(['follow', ...urls, ...OWN_FLAGS, '--every', '100ms', '--db', db], { env: { TMPDIR } });
    await follower.says(/edition 1 loaded/);
    rmSync(TMPDIR, { recursive: true, maxRetries: 5 });
    upstream.files.set('/b.csv', cases(2, 'B'));
    await follower.says(/edition 2 loaded, 43 rows/);
    await follower.stop();
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  it('waits for a temporary folder that cannot be made yet', async () => {
    const [upstream, TMPDIR] = [await serving(cases(1)), `${newFolder()}/later`];
    const follower = follow(upstream.file, newDb(), { TMPDIR });
    await follower.says(/refused .*later.*no such file/);
    mkdirSync(TMPDIR);
    await follower.says(/edition 1 loaded/);
    await follower.stop();
  });

  it.each([
    ['their times', (days) => ({ 'last-modified': `Mon, 0${days} Mar 2021 06:00:00 GMT` }), [2]],
    ['their bytes alone', () => ({}), [2, 1]],
  ])('tells replicas that alternate by %s, and believes a publisher who goes back', async (_, headersOf, meanwhile) => {
    let [served, db] = [[2, 1], newDb()];
    const upstream = await serving((response) => {
      const days = served[(upstream.requests.length - 1) % served.length];
      response.writeHead(200, headersOf(days)).end(cases(days));
    });
    const follower = follow(upstream.file, db);
    await eventually(() => expect(upstream.requests.length).toBeGreaterThan(7));
    expect(follower.stderr).toMatch(/gave an older file/);
    expect(loaded(db)).toEqual(meanwhile);
    served = [3 - meanwhile.at(-1)];
    await eventually(() => expect(loaded(db)).toEqual([...meanwhile, ...served]));
    await follower.stop();
    expect(value(db, 'SELECT count(*) FROM edition')).toBe(meanwhile.length + 1);
  });
});

it('suggests no command with a URL that has lost its query', async () => {
  const upstream = await startUpstream();
  upstream.files.set('/export?key=secret', 'day,cases\n2021-01-01,1\n2021-01-02,5\n2021-01-03,2\n');
  const { stdout } = await run(['replay', `${upstream.url}/export?key=secret`, '--dry-run']);
  expect(stdout).toMatch(/ replay URL --source /);
});
