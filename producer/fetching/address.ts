import { mirrored, type RemoteAddress, rawFileOf, urlOf } from './http/urls.js';
import type { Role } from './input-file.js';

/** Where a file is. */
export type Address = { readonly kind: 'path'; readonly path: string } | ({ readonly kind: 'url' } & RemoteAddress);

/** One thing that the user's arguments ask for. */
export type Target = Address & { readonly role: Role };

/** What a path or URL of the command line stands for. */
export function addressOf(arg: string, mirror: URL | undefined): Address {
  const url = urlOf(arg);
  if (!url) return { kind: 'path', path: arg };
  const raw = rawFileOf(url);
  return { kind: 'url', url: raw ? mirrored(raw, mirror) : url, getsUserHeaders: true };
}
