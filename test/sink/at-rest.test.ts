import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, copyFileSync, cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { query } from '../../library/index.js';
import { withSink } from '../../pipeline/sink-thread.js';
import { eventually, run, start, succeed } from '../support/cli.js';
import { column, digest, load, value } from '../support/database.js';
import { daily, newDb, newFolder, OWN, OWN_FLAGS, ownCsv, write } from '../support/files.js';
import { releasedPath } from '../support/release.js';

const flu = (last, folder = undefined) => write('flu.csv', ownCsv(daily('A', '2021-01-01', [1, 2, last])), folder);
const filesBeside = (db) => readdirSync(dirname(db)).sort();
const highest = (db) => value(db, 'SELECT max(value) FROM moving_average');

function copyOf(db) {
  const copy = newDb();
  copyFileSync(db, copy);
  return copy;
}

it('is one file at rest, and a query leaves it so', async () => {
  const db = await load(flu(3), OWN);
  await query('edition', { db, asOf: 1 });
  expect([highest(db), filesBeside(db)]).toEqual([3, ['test.db']]);
});

it('has each edition in the file itself while `follow` is idle, and fails once that file is deleted', async () => {
  const [db, folder] = [newDb(), newFolder()];
  const follower = start(['follow', flu(3, folder), ...OWN_FLAGS, '--db', db]);
  await follower.says(/edition 1 loaded/);
  expect(highest(copyOf(db))).toBe(3);

  const reader = new Sqlite(db, { readonly: true }).exec('BEGIN; SELECT * FROM edition');
  flu(4, folder);
  await follower.says(/edition 2 loaded/);
  reader.close();
  await eventually(() => expect(highest(copyOf(db))).toBe(4));

  rmSync(db);
  flu(5, folder);
  expect(await follower.exited).toMatchObject({ code: 1, stderr: expect.stringContaining('was deleted or replaced') });
  expect(follower.stderr).not.toContain('edition 3');
});

it('waits for a query that began while it was at rest, and keeps no other waiting', async () => {
  const db = await load(flu(3), OWN);
  const reader = new Sqlite(db, { readonly: true }).exec('BEGIN; SELECT * FROM edition');
  const notices = [];
  const opening = withSink({ path: db, notice: (text) => notices.push(text) }, (sink) => sink.call('currentEditions'));
  await eventually(() => expect(notices.join()).toContain('waiting for a query'));
  expect(highest(db)).toBe(3);
  reader.close();
  expect(await opening).toMatchObject([{ edition: 1 }]);
});

describe('backup', () => {
  it('copies the last finished edition while the next is loading, and replaces only its own earlier copy', async () => {
    const [db, copy] = [await load(flu(3), OWN), newDb()];
    const before = await digest(db);
    const writer = start(['replay', flu(4), ...OWN_FLAGS, '--db', db, '--speed', '0.01']);
    await eventually(() => expect(column(db, 'SELECT status FROM edition')).toContain('loading'));
    await succeed(['backup', copy, '--db', db]);
    await writer.stop();
    expect([await digest(copy), filesBeside(copy)]).toEqual([before, ['test.db']]);

    await load(flu(5), { ...OWN, db });
    const precious = [db, write('notes.txt', 'precious'), await load(flu(9), OWN)];
    for (const [from, to] of [[copy, db], ...precious.map((file) => [db, file])]) {
      const bytes = readFileSync(to);
      expect(await run(['backup', to, '--db', from])).toMatchObject({ code: 1, stderr: expect.stringContaining(to) });
      expect(readFileSync(to).equals(bytes)).toBe(true);
    }
    await succeed(['backup', copy, '--db', db]);
    expect(highest(copy)).toBe(5);
  });
});

// Root can write anywhere, so these run as another user, or else take their own rights away.
describe('for a user who cannot write', () => {
  const NOBODY = 65_534;
  const isRoot = process.getuid?.() === 0;
  // The module is loaded first, since that user may not be able to read the checkout.
  const asOther = (code) => {
    const script = `
      const { query, replay } = await import(${JSON.stringify(new URL('../../dist/library/index.js', import.meta.url))});
      const { backUp } = await import(${JSON.stringify(new URL('../../sink/reading/back-up.ts', import.meta.url))});
      const { createRequire } = await import('node:module');
      new (createRequire(${JSON.stringify(import.meta.url)})('better-sqlite3'))(':memory:').close();
      if (${isRoot}) process.setuid(${NOBODY});
      console.log(await (${code}).catch((error) => error.message));`;
    return execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], {
      encoding: 'utf8',
    }).trim();
  };
  const count = (db) => `query('edition', { db: ${JSON.stringify(db)} }).then((rows) => rows.length)`;

  function handOver(db, folderMode) {
    for (const file of filesBeside(db)) chmodSync(join(dirname(db), file), 0o444);
    chmodSync(dirname(dirname(db)), 0o755);
    chmodSync(dirname(db), folderMode);
    return db;
  }
  const leftInWalMode = async () => {
    const db = await load(flu(3), OWN);
    new Sqlite(db).exec('PRAGMA journal_mode = WAL').close();
    return db;
  };

  it.each([
    ['at rest', () => load(flu(3), OWN), '1'],
    ['left in WAL mode', leftInWalMode, '1'],
    ['of format 1', async () => write('test.db', gunzipSync(readFileSync(releasedPath('0.1', 'history.db.gz')))), '21'],
  ])('a database %s is read from any folder, and gets no files beside it', async (_, make, editions) => {
    const db = await make();
    const bytes = readFileSync(db);
    for (const folderMode of [0o555, 0o777]) expect(asOther(count(handOver(db, folderMode)))).toBe(editions);
    expect([filesBeside(db), readFileSync(db).equals(bytes)]).toEqual([['test.db'], true]);
  });

  it('a backup of format 1 keeps that format, though the database was left in WAL mode', () => {
    const db = write('test.db', gunzipSync(readFileSync(releasedPath('0.1', 'history.db.gz'))));
    new Sqlite(db).exec('PRAGMA journal_mode = WAL').close();
    const copy = join(dirname(handOver(db, 0o777)), 'copy.db');
    expect(asOther(`(async () => backUp(${JSON.stringify(db)}, ${JSON.stringify(copy)}) ?? 'done')()`)).toBe('done');
    expect(value(copy, 'PRAGMA user_version')).toBe(1);
  });

  it('a WAL that SQLite cannot open is named, with the remedy', async () => {
    const db = await leftInWalMode();
    const [writer, folder] = [new Sqlite(db).exec("UPDATE _edition SET origin = ''"), newFolder()];
    for (const suffix of ['', '-wal']) cpSync(db + suffix, join(folder, `test.db${suffix}`));
    writer.close();
    expect(asOther(count(handOver(join(folder, 'test.db'), 0o555)))).toMatch(/test\.db-wal and .*-shm.*backup/);
    chmodSync(folder, 0o755);
  });

  it("files that another user's query left are named to the owner, with the remedy", async () => {
    const db = await leftInWalMode();
    highest(db);
    handOver(db, 0o777);
    chmodSync(db, 0o644);
    if (isRoot) chownSync(db, NOBODY, statSync(db).gid);
    expect(asOther(`replay('x.csv', { db: ${JSON.stringify(db)} })`)).toMatch(/-wal and .*-shm .*chown/);
  });
});
