import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { constants, gzipSync } from 'node:zlib';
import { afterAll } from 'vitest';

const servers = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

/** Each way in which a server can fail, as a handler and what the user should be told. */
export const MISBEHAVIOURS = {
  'a 500': [(response) => response.writeHead(500).end(), /answered 500/],
  'a 429': [(response) => response.writeHead(429, { 'retry-after': '1' }).end(), /answered 429/],
  'an HTML page': [(response) => response.end('<!DOCTYPE html>\n<html>Maintenance</html>\n'), /web page/],
  'a short body': [
    (response, body) => {
      response.writeHead(200, { 'content-length': body.length });
      response.write(body.subarray(0, body.lastIndexOf('\n', body.length * 0.95) + 1), () => response.destroy());
    },
    /cut off after/,
  ],
  'a short body of no stated length': [
    (response, body) =>
      response.socket.end(Buffer.concat([Buffer.from('HTTP/1.0 200 OK\r\n\r\n'), body.subarray(0, -9)])),
    /cut off in the middle of a line/,
  ],
  'gzip that stops short': [
    (response, body) =>
      response
        .writeHead(200, { 'content-encoding': 'gzip' })
        .end(gzipSync(body.subarray(0, -19), { finishFlush: constants.Z_SYNC_FLUSH })),
    /cut off in the middle of a line/,
  ],
  silence: [(response) => response.writeHead(200).write('date'), /timed out/],
  'a file that shrank': [
    (response, body) => response.end(body.subarray(0, body.lastIndexOf('\n', body.length / 2) + 1)),
    /shrunk/,
  ],
};

/** A loopback server of files, by path. A file can also be a function that answers as it likes. */
export async function startUpstream() {
  const files = new Map();
  const requests = [];
  const server = createServer((request, response) => {
    const file = files.get(request.url);
    const entry = { path: request.url, headers: request.headers, at: Date.now(), status: 0 };
    requests.push(entry);
    if (typeof file === 'function') return file(response, request);
    const etag = file && `"${createHash('sha1').update(file).digest('hex')}"`;
    entry.status = !file ? 404 : request.headers['if-none-match'] === etag ? 304 : 200;
    return response.writeHead(entry.status, etag && { etag }).end(entry.status === 200 ? file : undefined);
  });
  // As a proxy, it notes each tunnel that is asked for, and opens none.
  server.on('connect', ({ url, headers }, socket) => {
    requests.push({ path: url, headers, at: Date.now(), status: 403 });
    socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    files,
    requests,
    close: () => once(server.close(), 'close'),
  };
}
