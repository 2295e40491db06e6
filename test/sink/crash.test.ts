import { execFile } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { seededRandom } from '../../cli/demo/random.js';
import { eventually, run, start, succeed } from '../support/cli.js';
import { column, digest, freshDigest, load, value } from '../support/database.js';
import { ecdc, newDb, write } from '../support/files.js';
import { hasSqliteShell } from '../support/prerequisites.js';

const files = [1, 2].map((seed) => write('ecdc.csv', ecdc(seed, `2020-05-2${seed}`, 30)));
const statuses = (db) => column(db, 'SELECT status FROM edition ORDER BY id');
const loading = (db) => eventually(() => expect(statuses(db)).toContain('loading'));

it('loses nothing and doubles nothing over 50 kills at random moments', async () => {
  const random = seededRandom(9);
  const wanted = [await freshDigest(files[0]), await freshDigest(files[1])];
  const replaying = (db, which) => ['replay', files[which], '--db', db, '--speed', '250'];
  const startedAt = performance.now();
  await succeed(replaying(newDb(), 0));
  const wholeRunMs = performance.now() - startedAt;

  let abandoned = 0;
  for (let kills = 0; kills < 50; ) {
    // A first edition, then later ones; each is killed up to twice, so that recovery gets killed too.
    const db = newDb();
    for (const [done, which] of [0, 1, 0].entries()) {
      for (let attempt = 0; attempt < 2; attempt++) {
        const victim = start(replaying(db, which));
        await setTimeout(random() * wholeRunMs);
        if ((await victim.stop('SIGKILL')).code === null) kills++;
        if (done > 0) expect(wanted).toContainEqual(await digest(db));
      }
      await succeed(['replay', files[which], '--db', db]);
      expect(await digest(db)).toEqual(wanted[which]);
      expect(statuses(db).filter((status) => status !== 'abandoned')).toEqual(Array(done + 1).fill('done'));
    }
    expect(value(db, 'PRAGMA integrity_check')).toBe('ok');
    expect(await digest(db, value(db, "SELECT min(id) FROM edition WHERE status = 'done'"))).toEqual(wanted[0]);
    expect(value(db, "SELECT count(*) FROM revision JOIN edition ON id = edition WHERE status <> 'done'")).toBe(0);
    abandoned += statuses(db).length - 3;
  }
  expect(abandoned).toBeGreaterThan(0);
}, 400_000);

it.each([0.15, 0.5, 1])(
  'survives a disk that takes only %s times the database, and finishes when run again',
  async (share) => {
    const db = await load(files[0]);
    const before = await digest(db);
    const blocks = Math.ceil((statSync(db).size * share) / 512);
    const full = await run(['replay', files[1], '--db', db, '--speed', '200'], {
      via: ['sh', '-c', `ulimit -f ${blocks}; exec "$@"`, 'sh'],
    });
    expect([full.code, full.stderr]).toEqual([
      1,
      expect.stringMatching(/^error: cannot write .*disk is full[^\n]*\n$/),
    ]);
    expect(await digest(db)).toEqual(before);
    await succeed(['replay', files[1], '--db', db]);
    expect(await digest(db)).toEqual(await freshDigest(files[1]));
  },
);

it('turns a second writer away, and undoes an interrupted edition', async () => {
  const db = await load(files[0]);
  const before = await digest(db);
  const first = start(['replay', files[1], '--db', db, '--speed', '0.5']);
  await loading(db);
  for (const args of [
    ['replay', files[1]],
    ['forget', 'ecdc', '--yes'],
  ]) {
    const second = await run([...args, '--db', db]);
    expect([second.code, second.stderr]).toEqual([1, expect.stringContaining('another epistream is writing')]);
  }
  expect((await first.stop('SIGINT')).code).toBe(130);
  expect([statuses(db), await digest(db)]).toEqual([['done', 'abandoned'], before]);
});

it('fails rather than finish an edition that another writer undid, once the lock file was deleted', async () => {
  const db = newDb();
  const first = start(['replay', files[0], '--db', db, '--speed', '2']);
  await loading(db);
  rmSync(`${db}-lock`);
  await succeed(['replay', files[1], '--db', db]);
  expect(await first.exited).toMatchObject({ code: 1, stderr: expect.stringContaining('another writer') });
  expect(await digest(db)).toEqual(await freshDigest(files[1]));
});

it.runIf(hasSqliteShell)(
  'lets a stock shell watch the days, weeks and months of a first edition close, never locked',
  async () => {
    const db = newDb();
    const writer = start(['replay', files[0], '--db', db, '--speed', '30']);
    await loading(db);
    const sql = `SELECT (SELECT count(DISTINCT date) FROM moving_average), (SELECT count(DISTINCT week) FROM continent_week WHERE closed),
    (SELECT count(DISTINCT month) FROM monthly_trend WHERE closed), (SELECT status FROM edition)`;
    const looks = [];
    while (looks.at(-1)?.[3] !== 'done')
      looks.push((await promisify(execFile)('sqlite3', [db, sql])).stdout.trim().split('|'));
    for (const at of [0, 1, 2]) {
      const counts = looks.map((look) => Number(look[at]));
      expect(counts).toEqual(counts.toSorted((a, b) => a - b));
      expect(new Set(counts).size).toBeGreaterThan(1);
    }
    expect((await writer.exited).code).toBe(0);
  },
);
