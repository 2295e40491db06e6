import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { succeed } from '../support/cli.js';
import { column, digest, freshDigest } from '../support/database.js';
import { newFolder, OWN, OWN_FLAGS, write } from '../support/files.js';
import { fixtureContents } from '../support/fixture-contents.js';
import { RELEASED_COLUMNS, releasedJson, releasedPath } from '../support/release.js';

/** The first 20 of the bundle's 24 commits, and then an edition whose writer was killed. */
const releasedDatabase = () => write('history.db', gunzipSync(readFileSync(releasedPath('history.db.gz'))));

it('opens whole, to the bit, now and as of every edition', async () => {
  expect(await fixtureContents(releasedDatabase(), RELEASED_COLUMNS)).toEqual(releasedJson('history.json'));
});

it('resumes its history where it stopped', async () => {
  const [db, clone] = [releasedDatabase(), newFolder()];
  execFileSync('git', ['clone', '--quiet', releasedPath('history.bundle'), clone]);
  const { stderr } = await succeed(['history', clone, 'cases.csv', ...OWN_FLAGS, '--continent', 'zone', '--db', db]);
  expect(stderr).toMatch(/4 editions loaded/);
  expect(column(db, 'SELECT status FROM edition WHERE id > 20 ORDER BY id')).toEqual([
    'abandoned',
    ...Array(4).fill('done'),
  ]);
  expect(await digest(db)).toEqual(await freshDigest(`${clone}/cases.csv`, { ...OWN, continent: 'zone' }));
});
