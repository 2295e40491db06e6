import { unescape as unescapeUrl } from 'node:querystring';
import type { Dispatcher } from 'undici';
import { entryOf } from '../../../core/collections.js';
import { causeOf } from '../../../core/failure.js';
import type { Header } from '../../options/download-options.js';
import { proxyFor } from './proxy.js';
import { locationOf } from './urls.js';

/** Node.js gives each address of a host this long, which is less than one round trip on a slow link. */
const SHORTEST_ATTEMPT_MS = 250;
/** An address that never answers keeps the next one waiting for this long at most. */
const LONGEST_ATTEMPT_MS = 10_000;

export interface Request {
  readonly method?: string;
  /** Of two with one name, the later wins. */
  readonly headers: readonly Header[];
  readonly body?: string;
  /** How long connecting may take. Nothing but `signal` ends the wait for an answer. */
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
}

const dispatchers = new Map<string, Dispatcher>();

/** A URL's user and password, as the header that carries them. */
export function credentialsOf({ username, password }: URL): Header[] {
  const encoded = Buffer.from(unescapeUrl(`${username}:${password}`)).toString('base64');
  return username ? [['authorization', `Basic ${encoded}`]] : [];
}

/** Sends one request, through the proxy that the environment names. It follows no redirect, and tries only once. */
export async function sendRequest(url: URL, { headers, timeoutMs, ...request }: Request): Promise<Response> {
  // Node.js's own `fetch` knows no proxies, and its time limits cannot be changed.
  const undici = await import('undici');
  const proxy = proxyFor(url, process.env);
  const dispatcher = entryOf(dispatchers, `${timeoutMs} ${proxy}`, () => newDispatcher(undici, proxy, timeoutMs));
  const all = new Headers({ 'user-agent': 'epistream' });
  for (const [name, value] of [...credentialsOf(url), ...headers]) all.set(name, value);
  const init = { ...request, headers: Object.fromEntries(all), redirect: 'manual', dispatcher } as const;
  return (await undici.fetch(locationOf(url) + url.search, init)) as unknown as Response;
}

/** Why a request failed, in words. `fetch` wraps the cause, and a host with several addresses has one for each. */
export function requestFault(error: unknown): string {
  if (error instanceof AggregateError) return [...new Set(error.errors.map(requestFault))].join('; ');
  return error instanceof Error && error.cause ? requestFault(error.cause) : causeOf(error);
}

function newDispatcher(
  undici: Pick<typeof import('undici'), 'Agent' | 'Pool' | 'ProxyAgent'>,
  proxy: string | undefined,
  timeoutMs: number,
): Dispatcher {
  const connect = {
    // A little longer than the caller waits, so that the caller is the one to say that time is up.
    timeout: timeoutMs + 1000,
    autoSelectFamilyAttemptTimeout: Math.ceil(
      Math.min(Math.max(timeoutMs / 4, SHORTEST_ATTEMPT_MS), LONGEST_ATTEMPT_MS),
    ),
  };
  const factory = (origin: string | URL, options: object): Dispatcher =>
    new undici.Pool(origin, { ...options, headersTimeout: 0, bodyTimeout: 0 });
  if (!proxy) return new undici.Agent({ connect, factory });
  const connections = { proxyTls: connect, requestTls: connect, factory, clientFactory: factory };
  // Proxies commonly refuse a tunnel to any port but that of HTTPS.
  return new undici.ProxyAgent({ uri: proxy, proxyTunnel: false, ...connections });
}
