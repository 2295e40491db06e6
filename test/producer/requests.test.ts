import dns from 'node:dns';
import { text } from 'node:stream/consumers';
import { afterEach, expect, it, vi } from 'vitest';
import { proxyFor } from '../../producer/fetching/http/proxy.js';
import { requestFault, sendRequest } from '../../producer/fetching/http/send-request.js';
import { startUpstream } from '../support/upstream.js';

const request = { headers: [], timeoutMs: 30_000, signal: new AbortController().signal };

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

it('sends a body once, through ALL_PROXY, and follows no redirect', async () => {
  const [proxy, target] = [await startUpstream(), await startUpstream()];
  proxy.files.set(`${target.url}/hook`, async (response, incoming) =>
    response.writeHead(307, { location: '/elsewhere' }).end(`${incoming.method} ${await text(incoming)}`),
  );
  for (const name of ['http_proxy', 'HTTP_PROXY', 'no_proxy', 'NO_PROXY', 'all_proxy']) vi.stubEnv(name, '');
  vi.stubEnv('ALL_PROXY', proxy.url);
  const response = await sendRequest(new URL(`${target.url}/hook`), { ...request, method: 'POST', body: '{}' });
  expect([response.status, await response.text()]).toEqual([307, 'POST {}']);
  expect([proxy.requests.length, target.requests.length]).toEqual([1, 0]);
});

it("prefers a scheme's own proxy to ALL_PROXY, and names one that it cannot use", () => {
  const [url, ALL_PROXY] = [new URL('https://data.example.test/a.csv'), 'socks5://proxy.test'];
  expect(proxyFor(url, { ALL_PROXY, HTTPS_PROXY: 'http://proxy.test' })).toBe('http://proxy.test');
  expect(() => proxyFor(url, { ALL_PROXY })).toThrow(/ALL_PROXY is no http.*NO_PROXY/);
});

it('gives the reason when every address of a host fails', async () => {
  const { url, close } = await startUpstream();
  await close();
  const addresses = ['127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }));
  vi.spyOn(dns, 'lookup').mockImplementation((_host, _options, answer) => answer(null, addresses));
  const twice = new URL(url.replace('127.0.0.1', 'localhost'));
  expect(await sendRequest(twice, request).catch(requestFault)).toBe('connection refused');
});
