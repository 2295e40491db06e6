import { appendFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { sampleFiles } from '../../cli/demo/sample-files.js';
import { dateOf, dayOf } from '../../core/calendar.js';
import { upstreamFiles } from '../../producer/fetching/upstreams.js';
import { backoffMs } from '../../producer/following/polled-url.js';
import { eventually, run, start, succeed } from '../support/cli.js';
import { column, digest, freshDigest, select, value } from '../support/database.js';
import { ecdc, newDb, newFolder, OWN_FLAGS, vaccineSummary, write } from '../support/files.js';
import { MISBEHAVIOURS, startUpstream } from '../support/upstream.js';

const follow = (db, ...args) => start(['follow', ...args, '--db', db, '--every', '100ms', '--timeout', '2s']);

describe.concurrent('follow', () => {
  it('outlasts every misbehaviour of a server with its data intact, and then loads the next edition', async () => {
    const [upstream, db] = [await startUpstream(), newDb()];
    upstream.files.set('/moved', (response) => response.writeHead(302, { location: '/ecdc.csv' }).end());
    upstream.files.set('/ecdc.csv', ecdc(1));
    const follower = follow(db, `${upstream.url}/moved`);
    await follower.says(/edition 1 loaded/);
    await eventually(() => expect(upstream.requests.map(({ status }) => status)).toContain(304));
    const before = await digest(db);

    for (const [misbehave, message] of Object.values(MISBEHAVIOURS)) {
      follower.stderr = '';
      upstream.files.set('/ecdc.csv', (response) => misbehave(response, Buffer.from(ecdc(2))));
      await follower.says(message);
      expect(await digest(db)).toEqual(before);
    }
    upstream.files.set('/ecdc.csv', ecdc(2));
    await follower.says(/edition 2 loaded/);
    expect(await digest(db)).toEqual(await freshDigest(write('ecdc.csv', ecdc(2))));
    expect((await follower.stop('SIGTERM')).code).toBe(0);
  });

  it('honours Retry-After, and takes Last-Modified for the publication time and for the next request', async () => {
    const [upstream, db] = [await startUpstream(), newDb()];
    const modified = 'Sun, 30 May 2021 04:07:00 GMT';
    upstream.files.set('/a.csv?key=secret', (response, request) => {
      if (upstream.requests.length === 1) response.writeHead(503, { 'retry-after': '2' }).end();
      else if (request.headers['if-modified-since'] === modified) response.writeHead(304).end();
      else response.writeHead(200, { 'last-modified': modified }).end(ecdc());
    });
    const follower = follow(db, `${upstream.url.replace('//', '//user:secret@')}/a.csv?key=secret`);
    await eventually(() => expect(upstream.requests.length).toBeGreaterThan(3));
    const [first, second, third] = upstream.requests;
    expect(second.at - first.at).toBeGreaterThanOrEqual(1990);
    expect(third.headers).toMatchObject({
      'if-modified-since': modified,
      authorization: `Basic ${btoa('user:secret')}`,
    });
    expect(select(db, 'SELECT origin, published_at FROM edition')).toEqual([
      { origin: `${upstream.url}/a.csv`, published_at: '2021-05-30T04:07:00Z' },
    ]);
    expect(await follower.stop('SIGINT')).toMatchObject({ code: 0, stderr: expect.not.stringContaining('secret') });
  });

  it('loads none of a source while one of its files fails, even the first time', async () => {
    const [upstream, db] = [await startUpstream(), newDb()];
    upstream.files.set('/a.csv', vaccineSummary('LAZ', 1)).set('/ecdc.csv', ecdc());
    const follower = follow(db, ...['a', 'b', 'ecdc'].map((name) => `${upstream.url}/${name}.csv`));
    await follower.says(/ecdc: edition 1 loaded/);
    expect(column(db, 'SELECT source FROM edition')).toEqual(['ecdc']);
    const total = () => value(db, "SELECT sum(value) FROM moving_average WHERE source = 'vaccine-summary'");

    upstream.files.set('/b.csv', vaccineSummary('MOL', 2));
    await follower.says(/vaccine-summary: edition 2 loaded/);
    upstream.files.set('/b.csv', 'Service unavailable\n');
    await follower.says(/vaccine-summary: refused .*b.csv: unknown layout/);
    upstream.files.set('/a.csv', vaccineSummary('LAZ', 10)).set('/ecdc.csv', ecdc(2));
    await follower.says(/ecdc: edition 3 loaded/);
    expect(total()).toBe(3);
    upstream.files.set('/b.csv', vaccineSummary('MOL', 2));
    await eventually(() => expect(total()).toBe(12));
    await follower.stop();
  });

  it('does not read a file that started changing while another source replayed', async () => {
    const [folder, db] = [newFolder(), newDb()];
    write('a.csv', ecdc(), folder);
    write('b.csv', vaccineSummary('LAZ', 1), folder);
    const follower = follow(db, folder, '--speed', '40');
    await eventually(() => expect(column(db, 'SELECT status FROM edition')).toEqual(['loading']));
    let rows = 1;
    while (!follower.stderr.includes('edition 1 loaded') || rows % 8 !== 0) {
      appendFileSync(`${folder}/b.csv`, `${dateOf(dayOf('2021-01-01') + rows++)},LAZ,1\n`);
      await setTimeout(200);
    }
    await follower.says(/edition 2 loaded/);
    expect(value(db, 'SELECT rows FROM edition WHERE id = 2')).toBe(rows);
    await follower.stop();
  });

  it('reads a local file only once it has stopped changing, and sees new files in a folder', async () => {
    const [folder, db] = [newFolder(), newDb()];
    const follower = follow(db, folder, ...OWN_FLAGS);
    await follower.says(/no CSV files/);
    const file = write('a.csv', 'day,county,cases\n', folder);
    for (let day = 1; day <= 9; day++) {
      appendFileSync(file, `2021-01-0${day},A,1\n`);
      await setTimeout(350);
    }
    await follower.says(/edition 1 loaded/);
    write('b.csv', 'day,county,cases\n2021-01-01,B,1\n', folder);
    await follower.says(/edition 2 loaded/);
    expect(column(db, 'SELECT rows FROM edition ORDER BY id')).toEqual([9, 10]);
    await follower.stop();
  });
});

it('backs off by doubling, up to the interval or five minutes', () => {
  expect([1, 2, 3, 30].map((failures) => backoffMs(failures, 3_600_000) / 1000)).toEqual([10, 20, 40, 3600]);
  expect([1, 2, 30].map((failures) => backoffMs(failures, 1000) / 1000)).toEqual([2, 4, 300]);
});

describe('named upstreams', () => {
  it('asks for each campaign up to the current year, of which those after 2025-2026 may be absent', () => {
    const campaigns = upstreamFiles('vaccines', undefined, new Date('2027-01-01')).filter(({ url }) =>
      /summary.*campagna/.test(url.href),
    );
    expect(campaigns.map(({ url, mayNotExistYet }) => [url.href.slice(-13, -4), mayNotExistYet])).toEqual([
      ['2023-2024', false],
      ['2024-2025', false],
      ['2025-2026', false],
      ['2026-2027', true],
      ['2027-2028', true],
    ]);
  });

  it('replays all four from a mirror, tries a passing failure again, and refuses a source that lacks a file', async () => {
    const [upstream, samples, db] = [await startUpstream(), sampleFiles(1), newDb()];
    const names = ['ecdc', 'jhu', 'italy', 'vaccines'];
    for (const { url, source, mayNotExistYet } of names.flatMap((name) => upstreamFiles(name, new URL(upstream.url)))) {
      if (!mayNotExistYet)
        upstream.files.set(url.pathname, `${samples.get(`${source}.csv`).split('\n', 30).join('\n')}\n`);
    }
    upstream.files.set('/covid19/casedistribution/csv', (response) => {
      upstream.files.set('/covid19/casedistribution/csv', ecdc());
      response.writeHead(502).end();
    });
    await succeed(['replay', ...names, '--mirror', upstream.url, '--db', db], { cwd: newFolder() });
    expect(column(db, "SELECT source || '.csv' FROM edition").sort()).toEqual([...samples.keys()].sort());

    expect(
      upstream.files.delete('/italia/covid19-opendata-vaccini/master/dati/somministrazioni-vaccini-latest-2022.csv'),
    ).toBe(true);
    const { code, stderr } = await run(['replay', 'vaccines', '--mirror', upstream.url, '--db', db], {
      cwd: newFolder(),
    });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/vaccine-doses: refused .*2022.csv: the server answered 404/),
    ]);
    expect(value(db, 'SELECT count(*) FROM edition')).toBe(samples.size);
  });
});
