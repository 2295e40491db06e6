import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run, succeed } from '../support/cli.js';
import { column, digest, freshDigest, select } from '../support/database.js';
import { ecdc, newDb, newFolder, vaccineSummary, write } from '../support/files.js';
import { newRepository } from '../support/git.js';

const times = (db) => column(db, 'SELECT published_at FROM edition ORDER BY id').map((time) => time.slice(5, 13));

it('makes an edition of each first-parent commit, skips a refused one, and resumes', async () => {
  const { folder, git, commit } = newRepository();
  commit('2021-03-01T08:00:00+02:00', { 'data/ecdc.csv': ecdc(1) });
  commit('2021-03-02T06:00:00Z', { 'README.md': 'not data' });
  commit('2021-03-03T06:00:00Z', { 'data/ecdc.csv': ecdc(1, '2020-02-20') });
  git(['checkout', '-b', 'side']);
  commit('2021-03-04T06:00:00Z', { 'data/ecdc.csv': ecdc(2) });
  commit('2021-03-05T06:00:00Z', { 'data/ecdc.csv': ecdc(3) });
  git(['checkout', 'main']);
  git(['merge', '--no-ff', '--no-edit', 'side'], '2021-03-06T06:00:00Z');
  write('data/ecdc.csv', 'work in progress', folder);

  const db = newDb();
  const history = () => run(['history', folder, 'data/ecdc.csv', '--db', db]);
  expect(await history()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/2021-03-03.*shrunk[\s\S]*2 editions loaded, 1 refused/),
  });
  expect(times(db)).toEqual(['03-01T06', '03-06T06']);
  expect(await digest(db, '2021-03-05')).toEqual(await freshDigest(write('ecdc.csv', ecdc(1))));
  expect(await digest(db)).toEqual(await freshDigest(write('ecdc.csv', ecdc(3))));
  expect(git(['status', '--porcelain'])).toBe(' M data/ecdc.csv\n');

  commit('2021-03-07T06:00:00Z', { 'data/ecdc.csv': ecdc(4) });
  expect((await history()).code).toBe(0);
  expect((await history()).stderr).toMatch(/0 editions loaded/);
  expect(times(db)).toEqual(['03-01T06', '03-06T06', '03-07T06']);
});

it('reads a bare repository by glob or folder, selects by date, and starts over for a forgotten source', async () => {
  const { git, commit } = newRepository();
  commit('2021-03-01T06:00:00Z', {
    'dati/a è.csv': vaccineSummary('LAZ', 1),
    'dati/old/c.csv': vaccineSummary('VEN', 1),
    'dati/ecdc.csv': ecdc(),
  });
  commit('2021-03-02T06:00:00Z', { 'dati/b.csv': vaccineSummary('MOL', 1) });
  commit('2021-03-03T23:59:00Z', { 'dati/b.csv': vaccineSummary('SAR', 1) });
  const bare = join(newFolder(), 'bare.git');
  git(['clone', '--bare', '.', bare]);

  for (const path of ['dati/*.csv', 'dati']) {
    const db = newDb();
    const editions = () =>
      select(db, 'SELECT source, rows FROM edition ORDER BY id').map(({ source, rows }) => `${source} ${rows}`);
    await succeed(['history', bare, path, '--since', '2021-03-02', '--until', '2021-03-02', '--db', db]);
    expect(editions()).toEqual(['vaccine-summary 2', 'ecdc 1212']);
    await succeed(['history', bare, path, '--until', '2021-03-03', '--db', db]);
    expect(editions()).toEqual(['vaccine-summary 2', 'ecdc 1212', 'vaccine-summary 2']);
    await succeed(['forget', 'vaccine-summary', '--yes', '--db', db]);
    await succeed(['history', bare, path, '--db', db]);
    expect(editions()).toEqual(['ecdc 1212', 'vaccine-summary 1', 'vaccine-summary 2', 'vaccine-summary 2']);
  }
  expect((await run(['history', bare, 'nothing.csv', '--db', newDb()])).stderr).toMatch(
    /no commit changes nothing.csv/,
  );
});

it('never goes back to a commit that was refused, even when another source keeps every commit from being done', async () => {
  const { folder, commit } = newRepository();
  for (const [day, places] of [
    [1, 20],
    [2, 15],
    [3, 17],
  ]) {
    commit(`2021-03-0${day}T06:00:00Z`, { 'a.csv': ecdc(1, '2020-03-01', places), 'b.csv': 'data,area,totale\n' });
  }
  const db = newDb();
  for (const _ of [1, 2]) await run(['history', folder, join(folder, 'a.csv'), 'b.csv', '--db', db]);
  expect(times(db)).toEqual(['03-01T06', '03-03T06']);
});

it('adds no edition for a commit that goes back to the current file after a refused one', async () => {
  const { folder, commit } = newRepository();
  const files = [ecdc(1), ecdc(1, '2020-02-20'), ecdc(1), ecdc(2), ecdc(1)];
  for (const [day, text] of files.entries()) commit(`2021-03-0${day + 1}T06:00:00Z`, { 'ecdc.csv': text });
  const db = newDb();
  const { stderr } = await run(['history', folder, 'ecdc.csv', '--db', db]);
  expect(stderr).toMatch(
    /03-01.*loaded.*\n.*03-02.*shrunk.*\n.*03-03.*unchanged.*\n.*03-04.*loaded.*\n.*03-05.*loaded/,
  );
  expect(times(db)).toEqual(['03-01T06', '03-04T06', '03-05T06']);
});
