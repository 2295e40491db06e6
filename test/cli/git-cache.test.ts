import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eventually, run, start, succeed } from '../support/cli.js';
import { value } from '../support/database.js';
import { daily, newDb, newFolder, OWN, ownCsv, write } from '../support/files.js';
import { newRepository, startGitServer } from '../support/git.js';
import { startUpstream } from '../support/upstream.js';

const feedAt = (url) =>
  write(
    'flu.feed.json',
    JSON.stringify({ ...OWN, inputs: 'a.csv', git: { repository: `${url}/data`, paths: 'a.csv' } }),
  );

async function published(...initFlags) {
  const { folder, commit } = newRepository(...initFlags);
  for (const day of [1, 2])
    commit(`2021-03-0${day}T06:00:00Z`, { 'a.csv': ownCsv(daily('A', '2021-01-01', [5, day])) });
  const server = await startGitServer(folder, '/data');
  const [feed, cache] = [feedAt(server.url), newFolder()];
  const expectToLoad = async (env = {}, through = feed) => {
    const db = newDb();
    await succeed(['history', through, '--db', db], { env: { XDG_CACHE_HOME: cache, ...env } });
    expect(value(db, 'SELECT count(*) FROM edition')).toBe(2);
  };
  return { server, cache, expectToLoad };
}

describe.concurrent('the git cache', () => {
  it('serves the next run while the fetch of a killed one still hangs', async () => {
    const [{ server, cache, expectToLoad }, relay] = [await published(), await startUpstream()];
    let hanging = null;
    const pass = async (response, request) => {
      const body = request.method === 'POST' ? Buffer.concat(await request.toArray()) : undefined;
      const { host: _, connection: __, ...headers } = request.headers;
      const answer = await fetch(server.url + request.url, { method: request.method, headers, body });
      const bytes = Buffer.from(await answer.arrayBuffer());
      response.writeHead(200, { 'content-type': answer.headers.get('content-type') });
      if (hanging || !bytes.includes('packfile')) return response.end(bytes);
      hanging = response;
      return response.write(bytes.subarray(0, -40));
    };
    relay.files.set('/data/info/refs?service=git-upload-pack', pass).set('/data/git-upload-pack', pass);
    const feed = feedAt(relay.url);
    const killed = start(['history', feed, '--db', newDb()], { env: { XDG_CACHE_HOME: cache, TMPDIR: newFolder() } });
    await eventually(() => expect(hanging).not.toBeNull());
    await killed.stop('SIGKILL');
    await expectToLoad({}, feed);
    hanging.destroy();
  });

  it('serves several runs at once, and mends itself when a pack is damaged', async () => {
    const { cache, expectToLoad } = await published();
    await Promise.all([expectToLoad(), expectToLoad(), expectToLoad()]);
    for (const name of readdirSync(cache, { recursive: true }).filter((one) => one.endsWith('.pack'))) {
      const path = join(cache, name);
      chmodSync(path, 0o644);
      writeFileSync(path, readFileSync(path).fill(0, 30, 40));
    }
    await expectToLoad();
  });

  it.each([
    ['sha1', 'sha256'],
    ['sha256', 'sha1'],
  ])("takes a repository's %s where git's default is %s", async (theirs, GIT_DEFAULT_HASH) => {
    await (await published(`--object-format=${theirs}`)).expectToLoad({ GIT_DEFAULT_HASH });
  });

  it('never asks for a password', async () => {
    const [server, folder] = [await startUpstream(), newFolder()];
    server.files.set('/data/info/refs?service=git-upload-pack', (response) =>
      response.writeHead(401, { 'www-authenticate': 'Basic' }).end(),
    );
    const asker = write('ask.sh', `#!/bin/sh\ntouch '${folder}/asked'\n`);
    chmodSync(asker, 0o755);
    const env = { XDG_CACHE_HOME: newFolder(), GIT_ASKPASS: asker, SSH_ASKPASS: asker };
    expect((await run(['history', feedAt(server.url), '--db', newDb()], { env })).code).toBe(1);
    expect(readdirSync(folder)).toEqual([]);
  });
});
