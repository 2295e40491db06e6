import { dirname, join } from 'node:path';
import { lastValueFrom, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { LINE_LIST_FEED, lineList } from '../../cli/demo/line-list.js';
import { asFlags } from '../../core/remedy.js';
import { observe, replay } from '../../library/index.js';
import { analysisFile } from '../support/analyses.js';
import { eventually, run, start, succeed } from '../support/cli.js';
import { column, digest, load, select, value } from '../support/database.js';
import { newDb, OWN, OWN_FLAGS, write } from '../support/files.js';
import { newRepository } from '../support/git.js';
import { lines } from '../support/reading.js';

const COLUMN = { ...OWN, editionColumn: 'at' };
const FLAGS = [...OWN_FLAGS, '--edition-column', 'at'];
const version = (day, cases = day) => `2021-03-0${day},2021-03-0${day},A,${cases}`;
const file = (...rows) => lines('at,day,county,cases', ...rows);
const published = (db) =>
  column(db, "SELECT substr(published_at, 9, 2) + 0 FROM edition WHERE status = 'done' ORDER BY id");

it('adds the versions that a file gains, and one edition for a correction', async () => {
  const db = newDb();
  const kindOf = async (...rows) =>
    (await replay(write('a.csv', file(...rows)), { ...COLUMN, db })).map(({ kind }) => kind);
  expect(await kindOf(version(1), version(2))).toEqual(['loaded']);
  expect(await kindOf(version(2), version(1))).toEqual(['unchanged']);
  expect(await kindOf(version(1), version(2), version(3), version(4))).toEqual(['loaded']);
  const before = await digest(db, 4);
  for (const kind of ['loaded', 'unchanged'])
    expect(await kindOf(version(1, 9), version(2), version(3), version(4))).toEqual([kind]);
  expect(published(db)).toEqual([1, 2, 3, 4, 4]);
  expect(await digest(db, 4)).toEqual(before);
  expect(select(db, 'SELECT edition, old_value, new_value FROM revision')).toEqual([
    { edition: 5, old_value: 1, new_value: 9 },
  ]);
});

it('goes on from editions that were loaded another way, comparing days', async () => {
  const db = await load(write('a.csv', file(version(1), version(2))), { ...OWN, publishedAt: '2021-03-02T15:00:00Z' });
  const notes = [];
  await load(write('a.csv', file([1, 2, 3].map((day) => version(day)))), {
    ...COLUMN,
    db,
    onNotice: (text) => notes.push(text),
  });
  expect(published(db)).toEqual([2, 3]);
  expect(notes.join()).toMatch(/2 versions up to then will not be/);
});

it('says only once that older versions are left out', async () => {
  const path = write('a.csv', file(version(1), version(2)));
  const [db, notes] = [await load(path, { ...OWN, publishedAt: '2021-03-02T15:00:00Z' }), []];
  for (const _ of [1, 2]) await replay(path, { ...COLUMN, db, onNotice: (text) => notes.push(text) });
  expect(notes.filter((note) => note.includes('will not be'))).toHaveLength(1);
});

it('uses the newest version alone for --until, --published-at and observe', async () => {
  const path = write('a.csv', file(version(1), version(2), '2021-03-03,2021-03-01,A,7'));
  const cut = await load(path, { ...COLUMN, until: '2021-03-01' });
  expect([published(cut), column(cut, 'SELECT value FROM moving_average')]).toEqual([[3], [7]]);
  expect(published(await load(path, { ...COLUMN, publishedAt: '2021-03-09' }))).toEqual([9]);
  const windows = await lastValueFrom(observe(path, COLUMN).pipe(toArray()));
  expect(windows.flatMap(({ table, rows }) => (table === 'moving_average' ? rows[0].value : []))).toEqual([7, 2]);
});

it('history selects versions, never goes back, and exits 0 if the newest loaded', async () => {
  const [path, db] = [
    write('a.csv', file(version(1), version(2), version(3, 'x'), version(4), version(5, 'x'))),
    newDb(),
  ];
  const history = (...flags) => run(['history', path, ...FLAGS, ...flags, '--db', db]);
  expect(await history('--since', '2021-03-02', '--until', '2021-03-04')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/2021-03-03 flu: refused.*\nflu: 2 editions loaded, 1 refused/),
  });
  expect(await history('--until', '2021-03-02')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('no version within those dates is newer'),
  });
  expect(await history()).toMatchObject({ code: 1, stderr: expect.stringMatching(/newest version, of 2021-03-05/) });
  expect(published(db)).toEqual([2, 4]);
});

it("history reads a feed's file at the head of --repo", async () => {
  const [{ folder, commit }, db] = [newRepository(), newDb()];
  commit('2021-03-08T06:00:00Z', { 'a.csv': file(version(1, 5)) });
  commit('2021-03-09T06:00:00Z', { 'a.csv': file(version(1), version(2)) });
  const feed = write(
    'a.feed.json',
    JSON.stringify({ ...COLUMN, inputs: 'absent.csv', git: { repository: 'nowhere', paths: 'a.csv' } }),
  );
  await succeed(['history', feed, '--repo', folder, '--db', db]);
  expect([published(db), value(db, 'SELECT count(*) FROM revision')]).toEqual([[1, 2], 0]);
});

it('follow loads each dated file that arrives', async () => {
  const [folder, db] = [dirname(write('2021-03-01.csv', file(version(1)))), newDb()];
  const follower = start(['follow', join(folder, '*.csv'), ...OWN_FLAGS, '--edition-per-file', '--db', db]);
  await follower.says(/edition 1 loaded/);
  for (const day of [2, 3]) write(`2021-03-0${day}.csv`, file(version(1), version(day)), folder);
  await follower.says(/edition 3 loaded/);
  await follower.stop();
  expect(published(db)).toEqual([1, 2, 3]);
});

it('gives the editions of one run after kill -9 among the versions', async () => {
  const { title: _, ...options } = LINE_LIST_FEED;
  const [path, db] = [write('cases.csv', lineList(1)), newDb()];
  const args = ['replay', path, ...asFlags(options).split(' '), '--db', db];
  const editions = (one) =>
    select(one, "SELECT published_at, rows, revisions FROM edition WHERE status = 'done' ORDER BY id");
  const victim = start(args);
  await eventually(() => expect(editions(db).length).toBeGreaterThan(2));
  await victim.stop('SIGKILL');
  const [atKill, whole] = [editions(db).length, await load(path, options)];
  expect(atKill).toBeLessThan(editions(whole).length);
  await succeed(args);
  expect(editions(db)).toEqual(editions(whole));
  expect(select(db, 'SELECT * FROM nowcast')).toEqual(select(whole, 'SELECT * FROM nowcast'));
  for (const asOf of ['2021-04-14', '2021-05-01', undefined])
    expect(await digest(db, asOf)).toEqual(await digest(whole, asOf));
});

it('stops at the first version that an analysis cannot take', async () => {
  const analysis = analysisFile({ row: 'now.no.such.field' });
  const path = write('a.csv', file([1, 2, 3, 4].map((day) => version(day))));
  const { code, stderr } = await run(['replay', path, ...FLAGS, '--analysis', analysis, '--db', newDb()]);
  expect([code, stderr.match(/abandoned/g)]).toEqual([1, ['abandoned']]);
});
