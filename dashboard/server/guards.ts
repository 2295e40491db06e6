import { isIP } from 'node:net';
import type { MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';
import { wrongValue } from '../../core/option-values.js';

function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

export const securityHeaders: MiddlewareHandler = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    // A chart becomes a PNG by way of an image that the page itself has made.
    imgSrc: ["'self'", 'blob:'],
    connectSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'self'"],
    frameAncestors: ["'none'"],
  },
  strictTransportSecurity: false,
  // Browsers warn of these two on plain HTTP to any address but loopback.
  crossOriginOpenerPolicy: false,
  originAgentCluster: false,
});

/** The name or address in a URL, in the one spelling that browsers send. */
function hostnameOf(url: string): string {
  return URL.canParse(url) ? new URL(url).hostname.replace(/\.$/, '') : '';
}

/** Reads a value of `--allow-host`. Any port is ignored. */
export function allowedName(text: string): string {
  const name = /^[^\s/*@,?#]+$/.test(text) ? hostnameOf(`http://${text}`) : '';
  if (name === '') throw wrongValue('--allow-host', text, 'one host name, such as dashboard.example.org');
  return name;
}

/**
 * Keeps web pages from reading the dashboard by a name of theirs that resolves to its address, which shows in Host.
 * An address in Host cannot be such a name. On loopback, it also refuses requests from their own site, which show in
 * Origin or Sec-Fetch-Site.
 */
export function refuseForeigners(address: string, allowedNames: readonly string[]): MiddlewareHandler {
  const isOnLoopback = isLoopback(address);
  return async (context, next) => {
    const { host = '', origin, 'sec-fetch-site': site } = context.req.header();
    const name = hostnameOf(`http://${host}`);
    const isAddress = isIP(name.replace(/^\[|\]$/g, '')) !== 0;
    if (!(isLoopback(name) || allowedNames.includes(name) || (isAddress && !isOnLoopback))) {
      const error = `this dashboard does not answer to the name "${name}"; if that name is yours, start it with --allow-host ${name}`;
      return context.json({ error }, 403);
    }
    const isOwnOrigin =
      origin === undefined || origin === `http://${host}` || allowedNames.includes(hostnameOf(origin));
    const isOwnSite =
      !context.req.path.startsWith('/api/') || site === undefined || site === 'same-origin' || site === 'none';
    if (!isOnLoopback || (isOwnOrigin && isOwnSite)) return next();
    const error = 'this dashboard answers only requests from its own page; behind a proxy, name that with --allow-host';
    return context.json({ error }, 403);
  };
}
