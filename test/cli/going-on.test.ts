import { chmodSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { replay } from '../../library/index.js';
import { backUp } from '../../sink/reading/back-up.js';
import { analysisFile } from '../support/analyses.js';
import { run, start, succeed } from '../support/cli.js';
import { column, digest, load, value } from '../support/database.js';
import { daily, ecdc, newDb, newFolder, OWN, OWN_FLAGS, ownCsv, write } from '../support/files.js';
import { newRepository } from '../support/git.js';
import { startUpstream } from '../support/upstream.js';

const at = (day) => `2021-03-0${day}T06:00:00Z`;
const days = (first, count, place = 'A') => daily(place, first, Array(count).fill(5));
const editions = (db) => column(db, "SELECT rows FROM edition WHERE status = 'done' ORDER BY id");

function repositoryOf(...files) {
  const repository = newRepository();
  for (const [index, rows] of files.entries()) repository.commit(at(index + 1), { 'a.csv': ownCsv(rows) });
  const history = (db, ...flags) => run(['history', repository.folder, 'a.csv', ...OWN_FLAGS, ...flags, '--db', db]);
  return { ...repository, history };
}

describe('a publisher that drops old dates', () => {
  const [whole, cut] = [days('2018-01-01', 1100), (count) => days('2020-01-01', count)];

  it('is told of once, in the terms of the feed, and loads with the key', async () => {
    const [{ folder }, db] = [repositoryOf(whole, cut(371), cut(372), cut(373)), newDb()];
    const feed = (more) =>
      write(
        'a.feed.json',
        JSON.stringify({ ...OWN, ...more, inputs: 'a.csv', git: { repository: folder, paths: 'a.csv' } }),
      );
    const { code, stderr } = await run(['history', feed({}), '--db', db]);
    expect([code, stderr.match(/.{5}rolling.{7}/g)]).toEqual([1, ['add "rolling": true']]);
    expect(stderr).toMatch(/2 more editions in a row refused/);

    const before = await digest(db);
    await succeed(['history', feed({ rolling: true }), '--db', db]);
    expect(editions(db)).toEqual([1100, 371, 372, 373]);
    expect([value(db, 'SELECT count(*) FROM revision'), value(db, 'SELECT min(date) FROM moving_average')]).toEqual([
      0,
      '2020-01-01',
    ]);
    expect(await digest(db, 1)).toEqual(before);
  });

  it.each([
    [
      'rows from its own first date on',
      cut(370).filter((_, index) => index % 3 !== 1),
      /247 rows from the 370 of edition 1 from 2020-01-01 on/,
    ],
    ['all but a few weeks', days('2020-12-01', 40), /less than a year/],
  ])('is still refused if it loses %s', async (_, rows, reason) => {
    const db = await load(write('a.csv', ownCsv(whole)), OWN);
    const [outcome] = await replay(write('a.csv', ownCsv(rows)), { ...OWN, rolling: true, db });
    expect(outcome.reason).toMatch(reason);
  });
});

it.each(['2012-01-09', '2022-01-09'])('a file whose stray date %s was corrected loads with no flag', async (stray) => {
  const [rows, options] = [days('2021-01-01', 30), { ...OWN, fillZeros: true }];
  const db = await load(write('a.csv', ownCsv([...rows, [stray, 'A', 1]])), options);
  expect(await replay(write('a.csv', ownCsv(rows.slice(0, 10))), { ...options, db })).toMatchObject([
    { kind: 'refused' },
  ]);
  await load(write('a.csv', ownCsv(rows)), { ...options, db });
});

it('history loads no commit twice when its options change', async () => {
  const spoiled = [...days('2021-01-01', 13), ['2021-01-14', 'A', 'many']];
  const [{ history }, db] = [repositoryOf(days('2021-01-01', 11), days('2021-01-01', 12), spoiled), newDb()];
  expect((await history(db)).stderr).toMatch(/--max-bad-rows 8/);
  expect((await history(db, '--max-bad-rows', '8')).code).toBe(0);
  expect(editions(db)).toEqual([11, 12, 13]);

  expect((await history(db, '--missing', 'many', '--horizon', '20')).stderr).toMatch(
    /other options.*forget the source/,
  );
  expect([editions(db), value(db, 'SELECT horizon FROM series')]).toEqual([[11, 12, 13, 13], 20]);
  expect(value(db, 'SELECT count(*) FROM revision')).toBe(0);
});

it('history loads its current edition again for a new analysis, and stops at one that throws', async () => {
  const [{ history }, db] = [repositoryOf(...[11, 12, 13].map((count) => days('2021-01-01', count))), newDb()];
  const { code, stderr } = await history(db, '--analysis', analysisFile({ row: 'now.no.such.field' }));
  expect([code, stderr.match(/abandoned/g)]).toEqual([1, ['abandoned']]);
  await history(db);
  for (const _ of [1, 2]) await history(db, '--analysis', analysisFile());
  expect([editions(db), value(db, 'SELECT count(*) FROM change')]).toEqual([[11, 12, 13, 13], 12]);
});

it('a stale download after history is left out by replay, and held back by follow until it is confirmed', async () => {
  const [older, newer] = [days('2021-01-01', 11), days('2021-01-01', 12)];
  const [{ history }, db, upstream] = [repositoryOf(older, newer), newDb(), await startUpstream()];
  await history(db);
  const url = `${upstream.url}/a.csv`;
  upstream.files.set('/a.csv', ownCsv(older));
  expect(await replay(url, { ...OWN, db })).toMatchObject([{ kind: 'unchanged', edition: 2 }]);

  const answers = [older, older, newer, older, newer];
  upstream.files.set('/a.csv', (response) => response.end(ownCsv(answers.shift() ?? older)));
  upstream.requests.length = 0;
  const follower = start(['follow', url, ...OWN_FLAGS, '--every', '30ms', '--db', db]);
  await follower.says(/edition 3 loaded/);
  await follower.stop();
  expect(follower.stderr).toMatch(/older file than flu's current edition/);
  expect(upstream.requests.length).toBeGreaterThanOrEqual(5 + 6);
  expect(editions(db)).toEqual([11, 12, 11]);
});

it('a damaged file stops its source in a folder whose name has a comma', async () => {
  const folder = join(newFolder(), 'flu, 2024');
  for (const place of 'ABCDEF') write(`${place}.csv`, ownCsv(days('2021-01-01', 5, place)), folder);
  const db = await load(folder, OWN);
  write('C.csv', 'nothing,of,use\n', folder);
  expect(await replay(folder, { ...OWN, db })).toMatchObject([{ kind: 'refused', source: 'flu' }]);
});

it.skipIf(process.platform === 'win32')('a backup is no more open than its database', async () => {
  const db = await load(write('ecdc.csv', ecdc()));
  chmodSync(db, 0o600);
  backUp(db, join(dirname(db), 'copy.db'));
  expect(statSync(join(dirname(db), 'copy.db')).mode & 0o777).toBe(0o600);
});
