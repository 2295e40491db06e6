import { Failure } from '../../../core/failure.js';

export interface RemoteAddress {
  readonly url: URL;
  /** The user chose its host, so it may have their headers. A built-in publisher never gets them. */
  readonly getsUserHeaders: boolean;
  /** A 404 means "not yet". */
  readonly mayNotExistYet?: boolean;
}

export const GITHUB_RAW = 'https://raw.githubusercontent.com';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** The URL that an input is, or undefined if it is a path. */
export function urlOf(input: string): URL | undefined {
  if (!/^https?:\/\//i.test(input)) return undefined;
  // The input is not quoted, since it may hold a password.
  if (!URL.canParse(input)) throw new Failure('an input starts with http but is not a valid URL');
  return new URL(input);
}

/** The file that a page of GitHub shows, or undefined if the URL is no such page. */
export function rawFileOf(url: URL): URL | undefined {
  const page = /^(www\.)?github\.com$/.test(url.host) && /^(\/[^/]+\/[^/]+)\/blob(\/[^/]+\/.+)$/.exec(url.pathname);
  return page ? new URL(GITHUB_RAW + page[1] + page[2]) : undefined;
}

/** The same path on the mirror. What is served on this machine needs none. */
export function mirrored(url: URL, mirror: URL | undefined): URL {
  if (!mirror || LOOPBACK.test(url.hostname)) return url;
  const pathname = mirror.pathname.replace(/\/$/, '') + url.pathname;
  return Object.assign(new URL(mirror), {
    pathname,
    search: [mirror.search, url.search.slice(1)].filter(Boolean).join('&'),
  });
}

/** A URL without its password and query, which may be secrets. */
export function locationOf(url: URL): string {
  return url.origin + url.pathname;
}

export function fileNameOf(url: URL): string {
  return url.pathname.split('/').findLast(Boolean) ?? url.host;
}
