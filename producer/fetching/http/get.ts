import { unescape as unescapeUrl } from 'node:querystring';
import type { Header } from '../../options/download-options.js';
import { Refusal } from '../../refusal.js';
import { fetchFor } from './proxy.js';
import { locationOf } from './urls.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

interface Request {
  readonly headers: Readonly<Record<string, string>>;
  /** Headers for the first host alone. */
  readonly secrets: readonly Header[];
  readonly signal: AbortSignal;
}

/** A URL's user and password, as the header that carries them. */
export function credentialsOf({ username, password }: URL): Header[] {
  const encoded = Buffer.from(unescapeUrl(`${username}:${password}`)).toString('base64');
  return username ? [['authorization', `Basic ${encoded}`]] : [];
}

/** Follows redirects itself, because `fetch` would hand any header but the standard ones to the next host. */
export async function get(first: URL, { headers, secrets, signal }: Request): Promise<Response> {
  let url = first;
  let own = [...credentialsOf(first), ...secrets];
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const all = new Headers({ 'user-agent': 'epistream', ...headers });
    for (const [name, value] of own) all.set(name, value);
    const fetch = await fetchFor(url);
    const response = await fetch(locationOf(url) + url.search, { headers: [...all], redirect: 'manual', signal });
    const target = REDIRECTS.includes(response.status) && response.headers.get('location');
    if (!target) return response;

    await response.body?.cancel();
    const next = URL.canParse(target, url.href) ? new URL(target, url) : undefined;
    if (!next || !/^https?:$/.test(next.protocol)) throw new Refusal(locationOf(first), 'it redirects to no http URL');
    if (next.origin !== url.origin && next.origin !== `https://${url.host}`) own = credentialsOf(next);
    url = next;
  }
  throw new Refusal(locationOf(first), `it redirects more than ${MAX_REDIRECTS} times`);
}
