import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll } from 'vitest';
import { newFolder, write } from './files.js';

const servers = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

export function newRepository(...initFlags) {
  const folder = newFolder();
  const git = (args, time = '2021-01-01T00:00:00Z') =>
    execFileSync(
      'git',
      ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false', ...args],
      {
        cwd: folder,
        encoding: 'utf8',
        stdio: 'pipe',
        env: { ...process.env, GIT_COMMITTER_DATE: time },
      },
    );
  git(['init', '-b', 'main', ...initFlags]);
  git(['config', 'uploadpack.allowFilter', 'true']);
  const commit = (time, files) => {
    for (const [name, content] of Object.entries(files)) write(name, content, folder);
    git(['add', '-A']);
    git(['commit', '-m', 'Update'], time);
  };
  return { folder, git, commit };
}

/** Serves a repository at `path` on loopback, as a git host does, and the files of its last commit as raw ones. */
export async function startGitServer(folder, path) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { pathname, search } = new URL(request.url, 'http://127.0.0.1');
    const body = await buffer(request);
    const entry = { path: pathname, headers: request.headers, bytes: 0 };
    requests.push(entry);
    if (!pathname.startsWith(`${path}/`)) return response.writeHead(404).end();
    const raw = /^\/main\/(.*)/.exec(pathname.slice(path.length));
    if (raw) return response.end(execFileSync('git', ['-C', folder, 'show', `main:${raw[1]}`]));

    const backend = spawn('git', ['-c', 'uploadpack.allowFilter=true', 'http-backend'], {
      env: {
        PATH: process.env.PATH,
        GIT_HTTP_EXPORT_ALL: '1',
        PATH_TRANSLATED: folder + pathname.slice(path.length),
        QUERY_STRING: search.slice(1),
        REQUEST_METHOD: request.method,
        CONTENT_TYPE: request.headers['content-type'],
        HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
        GIT_PROTOCOL: request.headers['git-protocol'],
      },
    });
    backend.stdin.on('error', () => {}).end(body);
    const answer = await buffer(backend.stdout);
    const end = answer.indexOf('\r\n\r\n');
    entry.bytes = answer.length;
    const type = /content-type: (.*)/i.exec(answer.toString('latin1', 0, end))[1];
    return response.writeHead(200, { 'content-type': type }).end(answer.subarray(end + 4));
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** A line for each object in one repository's folder of the cache. */
export function cachedObjects(folder) {
  return execFileSync('git', ['cat-file', '--batch-all-objects', '--batch-check'], {
    cwd: newRepository().folder,
    encoding: 'utf8',
    env: { ...process.env, GIT_OBJECT_DIRECTORY: `${folder}/objects` },
  });
}
