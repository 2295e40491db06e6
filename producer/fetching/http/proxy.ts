import { BlockList, isIP } from 'node:net';
import { Failure } from '../../../core/failure.js';

/**
 * Reads the environment as curl does, so that downloads and git take the same way. undici's own reader prints a
 * warning, and knows neither subdomains nor address ranges.
 */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv): string | undefined {
  const variable = (name: string): string => env[name] || env[name.toUpperCase()] || '';
  const name = [`${url.protocol.slice(0, -1)}_proxy`].find(variable) ?? 'all_proxy';
  const given = variable(name);
  const exceptions = variable('no_proxy')
    .toLowerCase()
    .split(/[\s,]+/);
  if (!given || exceptions.some((exception) => covers(exception, url))) return undefined;
  const proxy = given.includes('://') ? given : `http://${given}`;
  // The value is not quoted, since it may hold a password.
  if (!/^https?:/i.test(proxy) || !URL.canParse(proxy)) {
    throw new Failure(`${name.toUpperCase()} is no http or https URL. Change it, or list ${url.hostname} in NO_PROXY`);
  }
  return proxy;
}

function covers(exception: string, url: URL): boolean {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const [network, bits] = exception.split('/');
  if (isIP(network)) {
    const family = isIP(network) === 6 ? 'ipv6' : 'ipv4';
    const range = new BlockList();
    range.addSubnet(network, Number(bits ?? (family === 'ipv6' ? 128 : 32)), family);
    return isIP(host) === isIP(network) && range.check(host, family);
  }
  const domain = exception.replace(/^\*?\./, '');
  const withPort = `${url.hostname}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`;
  return (
    domain === '*' || (domain !== '' && [url.hostname, withPort].some((name) => `.${name}`.endsWith(`.${domain}`)))
  );
}
