import { copyFileSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { webhook } from '../../pipeline/watching/webhook.js';
import { eventually, run, start, succeed } from '../support/cli.js';
import { load, value } from '../support/database.js';
import { daily, newDb, OWN, OWN_FLAGS, ownCsv, write } from '../support/files.js';
import { loadEditions } from '../support/late-reports.js';
import { healthOf, metricsOf } from '../support/metrics.js';
import { startUpstream } from '../support/upstream.js';
import { messagesOf, watchOnce } from '../support/watching.js';

const SECRET = '/hook/s3cr3t';
const rowsUpTo = (days) =>
  daily(
    'A',
    '2024-01-01',
    Array.from({ length: days }, (_, day) => Math.round(100 * 1.1 ** day)),
  );
const history = (editions) => loadEditions(Array.from({ length: editions }, (_, at) => rowsUpTo(at + 1)));

/** `answer` gets the response to each post, and its message. */
async function startHook(answer = (response) => response.end()) {
  const [server, posts] = [await startUpstream(), []];
  server.files.set(SECRET, async (response, request) => {
    const message = await json(request).catch(() => undefined);
    if (!message) return;
    posts.push({ ...message, at: Date.now() });
    answer(response, posts.at(-1));
  });
  return { url: server.url + SECRET, posts };
}

describe.concurrent('a webhook', () => {
  it('gets every message in order, and a repeat with the same id, through failures, hangs and kills', async () => {
    const db = await history(12);
    const planned = [...Array(8).fill('ok'), 'error', 'error', 'reset', 'busy', 'hang', 'kill', 'kill', 'kill'];
    const [fates] = fc.sample(fc.shuffledSubarray(planned, { minLength: planned.length }), { seed: 26, numRuns: 1 });
    let watcher = { stop() {} };
    const hook = await startHook((response, post) => {
      post.fate = fates.shift() ?? 'ok';
      if (post.fate === 'ok') response.end();
      else if (post.fate === 'error') response.writeHead(503).end();
      else if (post.fate === 'reset') response.destroy();
      else if (post.fate === 'busy') response.writeHead(429, { 'retry-after': '1' }).end();
      else if (post.fate === 'kill') watcher.stop('SIGKILL');
    });
    let output = '';
    do {
      watcher = start(['watch', 'moving_average', '--db', db, '--since', '1', '--once'], {
        env: { EPISTREAM_NOTIFY: hook.url },
      });
      output += JSON.stringify(await watcher.exited);
    } while (watcher.code === null);
    expect([watcher.code, fates]).toEqual([0, []]);

    const wanted = await watchOnce('moving_average', { db, since: 1 });
    let delivered = 0;
    for (const [index, { fate, at, ...message }] of hook.posts.entries()) {
      expect(message).toEqual(wanted[delivered]);
      if (fate === 'ok') delivered++;
      if (fate === 'busy') expect(hook.posts[index + 1].at - at).toBeGreaterThanOrEqual(990);
    }
    expect(delivered).toBe(12);
    const files = readdirSync(dirname(db)).map((name) => name + readFileSync(join(dirname(db), name), 'latin1'));
    expect(output + files.join()).not.toMatch(/s3cr3t|127\.0\.0\.1/);
  });

  it('that refuses a message ends the watch with one line, at the same position', async () => {
    let status = 200;
    const hook = await startHook((response, { edition }) => response.writeHead(edition === 2 ? status : 200).end());
    const watching = [
      'watch',
      'moving_average',
      '--db',
      await history(3),
      '--since',
      '1',
      '--once',
      '--notify',
      hook.url,
    ];
    status = 404;
    expect(await run(watching)).toMatchObject({
      code: 1,
      stderr: 'error: the webhook refused a message with the status 404; check the URL of --notify\n',
    });
    status = 204;
    await succeed(watching);
    expect(hook.posts.map(({ edition }) => edition)).toEqual([1, 2, 2, 3]);
  });

  it('gets at most 1,000 rows in a post', async () => {
    const hook = await startHook();
    const rows = (count) => Array(count).fill({ x: 1 });
    for (const removed of [400, 401]) {
      await webhook(hook.url, {}).deliver(
        { message: { added: rows(600), changed: [], removed: rows(removed) } },
        new AbortController().signal,
      );
    }
    expect(hook.posts.map(({ added, removed, truncated }) => [added.length + removed.length, truncated])).toEqual([
      [1000, undefined],
      [1000, true],
    ]);
  });

  it("that is dead holds up none of follow's loads, shows in its health, and gets the message once it is back", async () => {
    let status = 500;
    const hook = await startHook((response) => response.writeHead(status).end());
    const [db, file] = [newDb(), write('flu.csv', ownCsv(rowsUpTo(30)))];
    const follower = start(['follow', file, ...OWN_FLAGS, '--db', db, '--notify', hook.url, '--metrics-port', '0']);
    await follower.says(/the webhook failed \(it answered 500\)/);
    write('flu.csv', ownCsv(rowsUpTo(31)), dirname(file));
    await follower.says(/edition 2 loaded/);
    expect(await healthOf(follower)).toEqual([503, 'messages are not being delivered\n']);
    expect(await metricsOf(follower)).toMatchObject({ watch_failing: 1 });
    status = 200;
    await follower.says(/posted the message of edition 1/);
    expect(hook.posts.at(-1).text).toMatch(/^flu, week to 2024-01-30\nA: [\d,]+ cases a week, rising 95% a week$/);
    expect(await healthOf(follower)).toEqual([200, 'ok\n']);
    expect((await follower.stop()).code).toBe(0);
  });
});

describe.concurrent('a running watcher', () => {
  const watching = (db) =>
    start([
      'watch',
      'SELECT source, max(date) AS date FROM moving_average GROUP BY 1',
      '--key',
      'source',
      '--db',
      db,
      '--format',
      'json',
    ]);
  const hasPrinted = (watcher, count) => eventually(() => expect(messagesOf(watcher)).toHaveLength(count));

  it('waits for its database, lets the WAL empty, and survives forget', async () => {
    const [db, file] = [newDb(), write('flu.csv', ownCsv(rowsUpTo(5)))];
    const watcher = watching(db);
    await watcher.says(/no data .* yet/);
    const follower = start(['follow', file, ...OWN_FLAGS, '--db', db]);
    await hasPrinted(watcher, 1);
    write('flu.csv', ownCsv(rowsUpTo(6)), dirname(file));
    await hasPrinted(watcher, 2);
    await eventually(() => expect(statSync(`${db}-wal`).size).toBe(0));
    await follower.stop();

    await succeed(['forget', 'flu', '--yes', '--db', db]);
    await hasPrinted(watcher, 3);
    await load(file, { ...OWN, db });
    await hasPrinted(watcher, 4);
    const row = { source: 'flu', date: '2024-01-06' };
    expect(messagesOf(watcher).slice(1)).toMatchObject([
      { edition: 2, changed: [row] },
      { edition: 2, removed: [row] },
      { edition: 3, added: [row] },
    ]);
    expect(new Set(messagesOf(watcher).map(({ id }) => id)).size).toBe(4);
    expect((await watcher.stop()).code).toBe(0);
  });

  it.each(['another one', 'an older backup'])('says so if its database is replaced by %s', async (by) => {
    const db = await history(1);
    const other = by === 'another one' ? await history(3) : `${db}.old`;
    if (by !== 'another one') copyFileSync(db, other);
    await loadEditions([rowsUpTo(2)], { db });
    const watcher = watching(db);
    await hasPrinted(watcher, 1);
    renameSync(other, db);
    expect(await watcher.exited).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/error: .* was deleted or replaced/),
    });
    expect([messagesOf(watcher).length, value(db, 'PRAGMA integrity_check')]).toEqual([1, 'ok']);
  });
});

it('refuses a wrong call without repeating the URL', async () => {
  for (const flags of [
    ['--notify', 'chat.example/s3cr3t'],
    ['--topic', 'a'],
    ['--since', 'winter'],
  ]) {
    expect(await run(['watch', '--once', '--db', newDb(), ...flags])).toMatchObject({
      code: 2,
      stderr: expect.not.stringContaining('s3cr3t'),
    });
  }
});
