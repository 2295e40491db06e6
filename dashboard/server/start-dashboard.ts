import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { causeOf, Failure } from '../../core/failure.js';
import { QueryPool } from '../../core/query-pool.js';
import { Atlases } from '../outlines/atlases.js';
import { api } from './api.js';
import { allowedName, refuseForeigners, securityHeaders } from './guards.js';
import type { Answer, Question } from './question.js';

const ASSETS = [
  ['/', 'index.html', 'text/html; charset=utf-8'],
  ['/main.js', 'main.js', 'text/javascript; charset=utf-8'],
  ['/styles.css', 'styles.css', 'text/css; charset=utf-8'],
  ['/icon.svg', 'icon.svg', 'image/svg+xml'],
];

export interface DashboardOptions {
  readonly db: string;
  readonly host: string;
  readonly port: number;
  /** The names that it answers to, besides `host` and localhost. */
  readonly allowedHosts: readonly string[];
  /** The user's GeoJSON and TopoJSON files. */
  readonly shapes: readonly string[];
  /** The folder of the built page. */
  readonly assets: string;
  /** The built form of query-worker.ts. */
  readonly queryProcess: string;
}

export interface Dashboard {
  readonly url: string;
  close(): Promise<void>;
}

export async function startDashboard(options: DashboardOptions): Promise<Dashboard> {
  const { db, host, port, assets, queryProcess } = options;
  const allowedNames = [...options.allowedHosts.map(allowedName), host.toLowerCase()].filter(Boolean);
  const atlases = new Atlases(assets, options.shapes);
  const pagePool = new QueryPool<Question, Answer>(queryProcess, {
    processes: 2,
    spares: 2,
    timeoutMs: 30_000,
    reuses: true,
  });
  const sqlPool = new QueryPool<Question, Answer>(queryProcess, {
    processes: 4,
    spares: 1,
    timeoutMs: 5000,
    reuses: false,
  });

  const routes = new Hono().route('/api', api({ db, atlases, pagePool, sqlPool }));
  routes.get('/outlines/:file', (context) => {
    const outlines = atlases.outlinesOf(context.req.param('file').replace(/\.json$/, ''));
    if (!outlines) return context.notFound();
    return context.body(outlines, 200, { 'content-type': 'application/json', 'cache-control': 'no-cache' });
  });
  for (const [route, file, type] of ASSETS) {
    const content = readFileSync(join(assets, file), 'utf8');
    routes.get(route, (context) => context.body(content, 200, { 'content-type': type, 'cache-control': 'no-cache' }));
  }

  const server = createServer();
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new Failure(`cannot listen on ${host}:${port}: ${causeOf(error)}. Choose another with --port or --host`);
  }
  const address = server.address() as AddressInfo;
  const app = new Hono()
    .use(securityHeaders, refuseForeigners(address.address, allowedNames))
    .route('/', routes)
    .notFound((context) => context.json({ error: 'there is no such route' }, 404));
  // Hono's own Request and Response would replace the globals that downloads use.
  server.on('request', getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  for (const pool of [pagePool, sqlPool]) pool.warmUp();
  return {
    url: `http://${address.family === 'IPv6' ? `[${address.address}]` : address.address}:${address.port}/`,
    async close() {
      pagePool.close();
      sqlPool.close();
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
