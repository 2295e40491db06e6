import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { query, replay } from '../../library/index.js';
import { start, succeed } from '../support/cli.js';
import { column, digest, freshDigest, load, select, value } from '../support/database.js';
import { daily, newFolder, OWN, OWN_FLAGS, ownCsv, write } from '../support/files.js';
import { fixtureContents } from '../support/fixture-contents.js';
import { RELEASES, releasedColumns, releasedJson, releasedPath } from '../support/release.js';

/** Each has most of its bundle's commits (20 of 24 in 0.1, 16 of 18 in 0.2), and then an edition whose writer was killed. */
const releasedDatabase = (release = '0.1') =>
  write('history.db', gunzipSync(readFileSync(releasedPath(release, 'history.db.gz'))));

it.each(RELEASES)('of release %s opens whole, to the bit, now and as of every edition', async (release) => {
  const contents = await fixtureContents(releasedDatabase(release), releasedColumns(release));
  expect(contents).toEqual(releasedJson(release, 'history.json'));
});

it('of release 0.2 resumes its history, and goes on with its score', async () => {
  const [db, clone] = [releasedDatabase('0.2'), newFolder()];
  execFileSync('git', ['clone', '--quiet', releasedPath('0.2', 'history.bundle'), clone]);
  const columns = { date: 'week_ending', place: 'region', value: 'admissions', population: 'population' };
  const flags = Object.entries({ source: 'flu', ...columns, unit: 'admissions', 'total-place': 'All regions' });
  const cases = () => value(db, "SELECT cases FROM nowcast_score WHERE place = 'Coast' AND lag = 0");
  const before = cases();
  const { stderr } = await succeed([
    'history',
    clone,
    'flu.csv',
    '--db',
    db,
    ...flags.map(([flag, text]) => `--${flag}=${text}`),
  ]);
  expect(stderr).toMatch(/2 editions loaded/);
  expect(column(db, 'SELECT status FROM edition WHERE id > 16 ORDER BY id')).toEqual(['abandoned', 'done', 'done']);
  const options = { source: 'flu', ...columns, unit: 'admissions', totalPlace: 'All regions' };
  expect(await digest(db)).toEqual(await freshDigest(`${clone}/flu.csv`, options));
  expect(cases()).toBe(before + 2);
  expect(value(db, 'SELECT count(*) FROM nowcast_score WHERE interval_score_pct IS NULL')).toBe(0);
});

it('resumes its history where it stopped', async () => {
  const [db, clone] = [releasedDatabase(), newFolder()];
  execFileSync('git', ['clone', '--quiet', releasedPath('0.1', 'history.bundle'), clone]);
  const { stderr } = await succeed(['history', clone, 'cases.csv', ...OWN_FLAGS, '--continent', 'zone', '--db', db]);
  expect(stderr).toMatch(/4 editions loaded/);
  expect(column(db, 'SELECT status FROM edition WHERE id > 20 ORDER BY id')).toEqual([
    'abandoned',
    ...Array(4).fill('done'),
  ]);
  expect(await digest(db)).toEqual(await freshDigest(`${clone}/cases.csv`, { ...OWN, continent: 'zone' }));
  // Its first new edition has a nowcast, with bands, from the editions that it already held.
  const [latest] = await query("SELECT * FROM nowcast WHERE place = 'Alba' AND lag = 0", { db, asOf: 22 });
  expect(latest).toMatchObject({ estimate: 2 * latest.reported, low: expect.any(Number) });
});

it("keeps a user's own tables and views, and refuses untouched where one has a name that it needs", async () => {
  const [db, clashing] = [releasedDatabase(), releasedDatabase()];
  const own = 'CREATE TABLE _notes AS SELECT 7 AS x; CREATE VIEW mine AS SELECT count(*) * x FROM edition, _notes';
  new Sqlite(db).exec(own).close();
  expect((await query('SELECT * FROM mine', { db })).map(Object.values)).toEqual([[21 * 7]]);
  new Sqlite(clashing).exec('CREATE VIEW incidence AS SELECT 1').close();
  await expect(query('edition', { db: clashing })).rejects.toThrow(/view of your own named incidence.*Drop it/);
  expect(value(clashing, 'PRAGMA user_version')).toBe(1);
});

it('lists a place as of the editions that had it, and of no others', async () => {
  const db = releasedDatabase();
  new Sqlite(db)
    .exec(`INSERT INTO _place SELECT 99, source, 'Away' FROM _place LIMIT 1;
           INSERT INTO _daily SELECT source, until, (SELECT min(day) FROM _day), id, since, 1, 1, NULL
           FROM _place, (SELECT 1 AS since, 2 AS until UNION SELECT 2, 3 UNION SELECT 5, 0) WHERE id = 99`)
    .close();
  const listed = [];
  for (const asOf of [1, 2, 3, 4, 5, 20])
    listed.push((await query("SELECT 1 FROM place WHERE place = 'Away'", { db, asOf })).length);
  expect(listed).toEqual([1, 1, 0, 0, 1, 1]);
});

it('takes the same file again, though its baselines now leave it a quarter fewer rows', async () => {
  const [file, options] = [
    write('a.csv', ownCsv(daily('A', '2021-01-01', [1, 2, 3, 4]))),
    { ...OWN, cumulative: true },
  ];
  const db = await load(file, options);
  new Sqlite(db).exec('UPDATE _edition SET analyses_version = 1, rows = 4').close();
  expect(await replay(file, { ...options, db })).toMatchObject([{ kind: 'loaded', rows: 3 }]);
});

it('is left as it was by a kill in mid-migration, and migrates the next time', async () => {
  const db = releasedDatabase();
  // Many more places, so that there is a middle to be killed in.
  new Sqlite(db)
    .exec(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 400)
           INSERT INTO _place SELECT 10 * i + id, source, name || i FROM _place, n;
           INSERT INTO _daily SELECT d.source, until, day, p.id, since, value, average, increase_pct
           FROM _daily d JOIN _place p ON p.id > 10 AND p.id % 10 = d.place`)
    .close();
  const summary = () => select(db, 'SELECT count(*), max(average), min(increase_pct) FROM moving_average');
  const before = summary();
  const victim = start(['status', '--db', db]);
  victim.child.stderr.once('data', () => setTimeout(() => victim.stop('SIGKILL'), 50));
  expect(await victim.exited).toMatchObject({ code: null, stderr: expect.stringContaining('Upgrading') });
  expect([value(db, 'PRAGMA user_version'), summary()]).toEqual([1, before]);

  expect((await succeed(['status', '--db', db])).stderr).toMatch(/Upgrading[\s\S]*Upgraded/);
  expect([value(db, 'PRAGMA user_version'), summary(), value(db, 'PRAGMA integrity_check')]).toEqual([3, before, 'ok']);
});
