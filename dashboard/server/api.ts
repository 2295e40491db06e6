import { type Context, Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import type { QueryPool } from '../../core/query-pool.js';
import { stampOf, watchDatabase } from '../../sink/reading/watch-database.js';
import { STAMP_HEADER } from '../api-types.js';
import type { Atlases } from '../outlines/atlases.js';
import type { Answer, Question, Shape } from './question.js';

const TABLE_CAPS = { maxRows: 500_000, maxBytes: 64e6 };
const SQL_CAPS = { maxRows: 10_000, maxBytes: 5e6 };

export interface ApiParts {
  readonly db: string;
  readonly atlases: Atlases;
  /** The page's own questions have a pool to themselves, so that no user's SQL can hold them up. */
  readonly pagePool: QueryPool<Question, Answer>;
  readonly sqlPool: QueryPool<Question, Answer>;
}

function formatOf(context: Context): Shape['format'] {
  return context.req.query('format') === 'csv' ? 'csv' : 'json';
}

function respond(context: Context, answer: Answer, csvName?: string): Response {
  context.header('cache-control', 'no-store');
  if ('error' in answer) return context.json({ error: answer.error }, answer.status);
  if (!csvName || formatOf(context) === 'json')
    return context.body(answer.body, 200, { 'content-type': 'application/json' });
  return context.body(answer.body, 200, {
    'content-type': 'text/csv; charset=utf-8',
    // A CSV file can say that it was cut short only in its name.
    'content-disposition': `attachment; filename="${csvName}${answer.isTruncated ? '-truncated' : ''}.csv"`,
  });
}

export function api({ db, atlases, pagePool, sqlPool }: ApiParts): Hono {
  const about = (context: Context): { db: string; asOf: string | undefined } => ({
    db,
    asOf: context.req.query('as_of') || undefined,
  });
  const aboutSource = (kind: 'places' | 'now') => async (context: Context) =>
    respond(context, await pagePool.ask({ ...about(context), kind, source: context.req.query('source') ?? '' }));
  return new Hono()
    .use((context, next) => {
      context.header(STAMP_HEADER, stampOf(db));
      return next();
    })
    .get('/overview', async (context) => respond(context, await pagePool.ask({ ...about(context), kind: 'overview' })))
    .get('/glance', async (context) => respond(context, await pagePool.ask({ ...about(context), kind: 'glance' })))
    .get('/map', async (context) => {
      const facts = await pagePool.ask({ ...about(context), kind: 'map', source: context.req.query('source') ?? '' });
      if ('error' in facts) return respond(context, facts);
      return respond(context, { status: 200, body: JSON.stringify(atlases.mapOf(JSON.parse(facts.body))) });
    })
    .get('/places', aboutSource('places'))
    .get('/now', aboutSource('now'))
    .get('/vintages', async (context) => {
      const { source = '', place = '' } = context.req.query();
      const question = { ...about(context), ...TABLE_CAPS, format: formatOf(context), source, place };
      return respond(context, await pagePool.ask({ ...question, kind: 'vintages' }), 'vintages');
    })
    .get('/rises', async (context) => {
      const { source = '', date = '' } = context.req.query();
      const question = { ...about(context), ...TABLE_CAPS, format: formatOf(context), source, date };
      return respond(context, await pagePool.ask({ ...question, kind: 'rises' }), 'top_increase');
    })
    .get('/tables/:table', async (context) => {
      const table = context.req.param('table');
      const { as_of: _asOf, format: _format, limit, ...filters } = context.req.queries();
      const maxRows = Math.min(Number(limit?.[0] ?? TABLE_CAPS.maxRows), TABLE_CAPS.maxRows);
      if (!(Number.isInteger(maxRows) && maxRows >= 0))
        return respond(context, { status: 400, error: 'limit must be a whole number' });
      const shape = { ...TABLE_CAPS, maxRows, format: formatOf(context) };
      return respond(
        context,
        await pagePool.ask({ ...about(context), ...shape, kind: 'table', table, filters }),
        table,
      );
    })
    .get('/sql', async (context) => {
      const question = {
        ...about(context),
        ...SQL_CAPS,
        format: formatOf(context),
        sql: context.req.query('sql') ?? '',
      };
      return respond(context, await sqlPool.ask({ ...question, kind: 'sql' }), 'query');
    })
    .get('/events', (context) =>
      streamSSE(context, async (stream) => {
        const stop = watchDatabase(db, () => void stream.writeSSE({ event: 'change', data: '{}' }));
        const closed = new Promise<void>((resolve) => stream.onAbort(resolve));
        await stream.writeSSE({ event: 'ready', data: JSON.stringify({ stamp: stampOf(db) }), retry: 2000 });
        await closed;
        stop();
      }),
    );
}
