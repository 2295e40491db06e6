import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { run, succeed } from '../support/cli.js';
import { column } from '../support/database.js';
import { daily, newDb, newFolder, OWN_FLAGS, ownCsv } from '../support/files.js';
import { newRepository } from '../support/git.js';

const cases = (days, last = 5) => ownCsv(daily('A', '2021-01-01', [...Array(39 + days).fill(5), last]));
const at = (day) => `2021-03-0${day}T06:00:00Z`;
const history = (folder, db, options = {}, path = 'cases.csv') =>
  run(['history', folder, path, ...OWN_FLAGS, '--db', db], options);
/** Each edition by the `days` of its file. */
const loaded = (db) => column(db, 'SELECT rows - 40 FROM edition ORDER BY id');

function threeEditions(path = 'cases.csv') {
  const repository = newRepository();
  for (const day of [1, 2, 3]) repository.commit(at(day), { [path]: cases(day) });
  return repository;
}

function looseObject({ folder, git }, name) {
  const hash = git(['rev-parse', name]).trim();
  return join(folder, '.git/objects', hash.slice(0, 2), hash.slice(2));
}

describe.concurrent('history', () => {
  it('warns of a shallow clone, and goes on from there once it is whole', async () => {
    const [{ folder, git, commit }, clone, db] = [threeEditions(), newFolder(), newDb()];
    commit(at(4), { 'README.md': 'no data' });
    git(['clone', '--depth=1', `file://${folder}`, clone]);
    expect((await history(clone, db)).stderr).toMatch(/shallow clone.*2021-03-04.*--unshallow/);
    commit(at(5), { 'cases.csv': cases(5) });
    expect((await history(folder, db)).stderr).not.toMatch(/shallow/);
    expect(loaded(db)).toEqual([3, 5]);
  });

  it.each(['new/cases.csv', 'new', 'new/*.csv'])('follows %s back through two renames', async (path) => {
    const [{ folder, git, commit }, db] = [threeEditions('old [1].csv'), newDb()];
    git(['mv', 'old [1].csv', 'between.csv']);
    commit(at(4), { 'between.csv': cases(4) });
    git(['rm', 'between.csv']);
    commit(at(5), { 'new/cases.csv': cases(5) });
    commit(at(6), { 'new/cases.csv': cases(6), 'old [1].csv': cases(9) });
    expect((await history(folder, db, {}, path)).code).toBe(0);
    expect(loaded(db)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it.each([
    ['a missing file', 'HEAD~1:cases.csv', rmSync, [1, 3]],
    [
      'a file cut short',
      'HEAD~1:cases.csv',
      (path) => writeFileSync(path, readFileSync(path).subarray(0, -12)),
      [1, 3],
    ],
    ['a missing folder', 'HEAD~1^{tree}', rmSync, [1, 3]],
    ['a missing first folder', 'HEAD~2^{tree}', rmSync, [2, 3]],
  ])('reports the commit with %s, and goes on', async (_, name, damage, editions) => {
    const [repository, db] = [threeEditions(), newDb()];
    const [object, commit] = [looseObject(repository, name), repository.git(['rev-parse', name.slice(0, 6)])];
    chmodSync(object, 0o644);
    damage(object);
    const { code, stderr } = await history(repository.folder, db);
    expect([code, stderr]).toEqual([1, expect.stringContaining(`refused cases.csv@${commit.slice(0, 12)}`)]);
    expect(loaded(db)).toEqual(editions);
    expect((await history(repository.folder, db)).code).toBe(0);
  });

  it('loads only what is new after a rebase, and then takes a revert for an edition', async () => {
    const [{ folder, git, commit }, db] = [threeEditions(), newDb()];
    await history(folder, db);
    git(['rebase', '--root', '--force-rebase'], at(4));
    expect((await history(folder, db)).stderr).toMatch(/force-push[\s\S]*0 editions loaded/);
    commit(at(5), { 'cases.csv': cases(5) });
    commit(at(6), { 'cases.csv': cases(3) });
    expect((await history(folder, db)).stderr).not.toMatch(/force-push/);
    expect(loaded(db)).toEqual([1, 2, 3, 5, 3]);
  });

  it('loads a last commit that was amended, and no other, when all were given new times', async () => {
    const [{ folder, git, commit }, db] = [threeEditions(), newDb()];
    await history(folder, db);
    git(['reset', '--hard', 'HEAD~1']);
    git(['rebase', '--root', '--force-rebase'], at(4));
    commit(at(5), { 'cases.csv': cases(3, 6) });
    await history(folder, db);
    expect(loaded(db)).toEqual([1, 2, 3, 3]);
    expect(column(db, 'SELECT count(*) FROM revision')).toEqual([1]);
  });

  it('goes by the times when every file was rewritten, and leaves a database alone that is ahead of the clone', async () => {
    const [first, second, db] = [threeEditions(), newRepository(), newDb()];
    await history(first.folder, db);
    for (const day of [1, 2, 3, 4]) second.commit(at(day), { 'cases.csv': cases(day).replaceAll('\n', '\r\n') });
    await history(second.folder, db);
    expect(loaded(db)).toEqual([1, 2, 3, 4]);
    first.git(['reset', '--hard', 'HEAD~1']);
    await history(first.folder, db);
    expect(loaded(db)).toEqual([1, 2, 3, 4]);
  });

  it('reads the repository that it is given, whatever GIT_DIR says', async () => {
    const [{ folder }, other, db] = [threeEditions(), newRepository(), newDb()];
    other.commit(at(9), { 'cases.csv': cases(9) });
    await history(folder, db, { env: { GIT_DIR: join(other.folder, '.git'), GIT_LITERAL_PATHSPECS: '1' } });
    expect(loaded(db)).toEqual([1, 2, 3]);
  });

  it.each(['blob:none', 'tree:0'])('leaves a partial clone (%s) as it is', async (filter) => {
    const [{ folder, git }, clone, db] = [threeEditions(), newFolder(), newDb()];
    git(['clone', '--bare', `--filter=${filter}`, `file://${folder}`, clone]);
    const contents = () => [
      readdirSync(clone, { recursive: true }).sort(),
      readFileSync(join(clone, 'config'), 'utf8'),
    ];
    const before = contents();
    await succeed(['history', clone, 'cases.csv', ...OWN_FLAGS, '--db', db], { env: { GIT_NO_LAZY_FETCH: '0' } });
    expect(loaded(db)).toEqual([1, 2, 3]);
    expect(contents()).toEqual(before);
  });

  it("passes on all of git's advice", async () => {
    const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
    const { code, stderr } = await history(threeEditions().folder, newDb(), { env });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^.*dubious ownership.*--add safe\.directory.*\n$/)]);
  });
});
