import type { Header } from '../../options/download-options.js';
import { Refusal } from '../../refusal.js';
import { credentialsOf, type Request, sendRequest } from './send-request.js';
import { locationOf } from './urls.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

interface GetRequest extends Request {
  /** Headers for the first host alone. */
  readonly secrets: readonly Header[];
}

/** Follows redirects itself, because `fetch` would hand any header but the standard ones to the next host. */
export async function get(first: URL, { secrets, ...request }: GetRequest): Promise<Response> {
  let url = first;
  let own = [...credentialsOf(first), ...secrets];
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await sendRequest(url, { ...request, headers: [...request.headers, ...own] });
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
