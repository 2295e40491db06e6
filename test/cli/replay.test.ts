import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { run, succeed } from '../support/cli.js';
import { column, digest, freshDigest, load, select, value } from '../support/database.js';
import { daily, ecdc, newDb, newFolder, OWN_FLAGS, ownCsv, sampleFolder, write } from '../support/files.js';
import { PUBLIC_TABLES } from '../support/tables.js';

const file = write('ecdc.csv', ecdc());
const samples = sampleFolder();

it('replays into epistream.db, sums up on standard error, and then has nothing to do', async () => {
  const cwd = newFolder();
  const first = await succeed(['replay', file], { cwd });
  expect(first.stdout).toBe('');
  expect(first.stderr).toMatch(/^ecdc: edition 1 loaded, 1,212 rows, 2020-02-10 to 2020-05-20\nDone in/);
  expect(readdirSync(cwd)).toEqual(['epistream.db']);
  expect((await succeed(['replay', file], { cwd })).stderr).toBe('ecdc: unchanged since edition 1, nothing to do\n');
});

it('reads standard input, gzipped or not', async () => {
  for (const input of [ecdc(), gzipSync(ecdc())]) {
    const db = newDb();
    await succeed(['replay', '-', '--db', db], { input });
    expect(await digest(db)).toEqual(await freshDigest(file));
  }
});

it('makes of --until the edition that a file ending that day would be', async () => {
  const [db, rows] = [newDb(), daily('A', '2021-01-20', [1, 5, 2, 8, 3, 9, 4, -1])];
  await succeed(['replay', write('flu.csv', ownCsv(rows)), ...OWN_FLAGS, '--until', '2021-01-26', '--db', db]);
  const shorter = newDb();
  await succeed(['replay', write('flu.csv', ownCsv(rows.slice(0, 7))), ...OWN_FLAGS, '--db', shorter]);
  expect(await digest(db)).toEqual(await digest(shorter));
  expect([select(db, 'SELECT last_date, status FROM edition'), select(db, 'SELECT * FROM data_issue')]).toEqual([
    [{ last_date: '2021-01-26', status: 'done' }],
    [],
  ]);
});

it.each(['Pacific/Auckland', 'America/Los_Angeles'])('gives the same results in %s', async (TZ) => {
  const db = newDb();
  await succeed(['replay', samples, '--db', db, '--published-at', '2021-06-01T10:00'], {
    env: { TZ, LC_ALL: 'de_DE.UTF-8' },
  });
  expect(await digest(db)).toEqual(await freshDigest(samples));
  expect(column(db, 'SELECT DISTINCT published_at FROM edition')).toEqual(['2021-06-01T10:00:00Z']);
});

it('shows in a dry run how a file would be read, and stores nothing', async () => {
  const cwd = newFolder();
  const weeks = write('flu.csv', 'day,county,cases\n2021-W01,A,7\n2021-W01,B,NA\n2021-W02,B,14\n');
  const { stdout, stderr } = await succeed(['replay', weeks, ...OWN_FLAGS, '--dry-run'], { cwd });
  expect(stdout).toMatch(
    /source +flu\ncadence +weekly\ndates +2021-01-10 to 2021-01-17\nrows +2\nplaces +2: "A" and "B"/,
  );
  expect(stdout).toMatch(/2021-01-10 +A +7\n2021-01-17 +B +14\n/);
  expect(stderr).toMatch(/read as weekly.*\n.*1 missing value/);
  expect(readdirSync(cwd)).toEqual([]);
});

it('prints in a dry run of an unknown layout a command that loads it', async () => {
  const cwd = newFolder();
  write('odd one.csv', ownCsv(daily('A', '2021-01-01', [4, 2]), ['Day', "Patient's town", 'New cases']), cwd);
  const { code, stdout } = await run(['replay', 'odd one.csv', '--dry-run'], { cwd });
  expect(code).toBe(1);
  await succeed([], { cwd, via: ['sh', '-c', `"$0" "$1" ${/epistream (replay .*)/.exec(stdout)[1]}`] });
  expect(column(join(cwd, 'epistream.db'), "SELECT value FROM moving_average WHERE place = 'A' ORDER BY date")).toEqual(
    [4, 2],
  );
});

it('says which files would fill the empty columns', async () => {
  const { stderr } = await succeed(['replay', join(samples, 'vaccine-summary.csv'), '--db', newDb()]);
  expect(stderr).toMatch(/popolazione-istat-regione-range.csv.*\n.*punti-somministrazione-tipologia.csv/);
});

it.each([
  ['a missing file', ['replay', 'gone.csv', file], /gone.csv: no such file/],
  ['an unknown layout', ['replay', write('odd.csv', 'a,b\n1,2\n')], /odd.csv: unknown layout/],
  ['a folder with no CSV', ['replay', '.'], /no CSV files/],
  ['a database in no folder', ['replay', file, '--db', 'gone/x.db'], /cannot write gone\/x.db: no such file or folder/],
  ['a database that is a folder', ['replay', file, '--db', '.'], /cannot write/],
  ['a query of no database', ['query', 'edition'], /no database at epistream.db/],
  ['no repository', ['history', 'gone', 'a.csv'], /gone: /],
])('gives %s one line, exit 1 and no stray file', async (_, args, message) => {
  const cwd = newFolder();
  const { code, stderr } = await run(args, { cwd });
  expect([code, stderr.trim().split('\n'), readdirSync(cwd)]).toEqual([1, [expect.stringMatching(message)], []]);
});

it.each([
  [[]],
  [['reply']],
  [['replay']],
  [['replay', file, '--speed', 'fast']],
  [['replay', file, '--until', '2020-02-30']],
  [['replay', file, '--source', 'flu']],
  [['replay', file, ...OWN_FLAGS.with(1, 'ecdc')]],
  [['replay', file, ...OWN_FLAGS, '--date', 'other']],
  [['replay', file, '--partitions', '3']],
  [['follow', file, '--every', 'often']],
  [['follow', '-']],
  [['query', 'edition', '--format', 'xml']],
  [['query', 'edition', '--as-of', 'noon']],
  [['process']],
])('takes %j for a wrong call', async (args) => {
  const cwd = newFolder();
  const { code, stderr } = await run(args, { cwd });
  expect([code, readdirSync(cwd)]).toEqual([2, []]);
  expect(stderr).toMatch(/error: |Usage: /);
});

it('has a version, and help with examples', async () => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  expect((await succeed(['--version'])).stdout).toBe(`${version}\n`);
  expect((await succeed(['replay', '--help'])).stdout).toMatch(/--until[\s\S]*Examples:\n {2}epistream replay/);
});

it('fills every table in the demo, says that it is synthetic, and starts afresh each time', async () => {
  const cwd = newFolder();
  const db = join(cwd, 'demo.db');
  const { stdout } = await succeed(['demo'], { cwd });
  expect(stdout).toMatch(/synthetic[\s\S]*epistream history us-flu/);
  for (const { name } of PUBLIC_TABLES) expect(value(db, `SELECT count(*) FROM ${name}`), name).toBeGreaterThan(0);
  const editions = column(db, 'SELECT id FROM edition');
  expect((await succeed(['demo'], { cwd })).stdout).toBe(stdout);
  expect(column(db, 'SELECT id FROM edition')).toEqual(editions);
});

it('never lets the demo replace real data', async () => {
  const db = await load(file);
  expect((await run(['demo', '--db', db])).code).toBe(1);
  expect(existsSync(db) && value(db, 'SELECT count(*) FROM edition')).toBe(1);
});

it('forgets a source only when told yes, and all that rested on it', async () => {
  const [summary, population] = ['vaccine-summary.csv', 'population.csv'].map((name) => join(samples, name));
  const db = await load([summary, population, file]);
  expect((await run(['forget', 'ecdc', '--db', db])).code).toBe(1);
  expect((await run(['forget', 'nothing', '--yes', '--db', db])).stderr).toMatch(/ecdc, population, vaccine-summary/);
  expect(value(db, 'SELECT count(*) FROM edition')).toBe(3);
  await succeed(['forget', 'ecdc', '--db', db], { input: 'y\n' });
  await succeed(['forget', 'population', '--yes', '--db', db]);
  expect(await digest(db)).toEqual(await freshDigest(summary));
  expect(column(db, 'SELECT source FROM edition')).toEqual(['vaccine-summary']);
});
