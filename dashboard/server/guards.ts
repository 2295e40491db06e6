import type { MiddlewareHandler } from 'hono';
import { secureHeaders } from 'hono/secure-headers';

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

export const securityHeaders: MiddlewareHandler = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    imgSrc: ["'self'"],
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

/**
 * Keeps web pages from reading a dashboard on loopback: by a name of theirs that resolves to 127.0.0.1,
 * which shows in Host, or by a request from their own site, which shows in Origin or Sec-Fetch-Site.
 */
export const refuseForeigners: MiddlewareHandler = async (context, next) => {
  const { host = '', origin, 'sec-fetch-site': site } = context.req.header();
  const isOwnHost = isLoopback(host.replace(/:\d+$/, ''));
  const isOwnOrigin = origin === undefined || origin === `http://${host}`;
  const isOwnSite =
    !context.req.path.startsWith('/api/') || site === undefined || site === 'same-origin' || site === 'none';
  if (isOwnHost && isOwnOrigin && isOwnSite) return next();
  return context.json({ error: 'this dashboard answers only requests from its own page, on localhost' }, 403);
};
