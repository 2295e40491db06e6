import { unescape as unescapeUrl } from 'node:querystring';
import { timestampOf } from '../../core/calendar.js';
import { causeOf, codeOf } from '../../core/failure.js';
import { Refusal } from '../refusal.js';
import { megabytes, type Reporter } from '../reporter.js';
import { readSample, whyNotText } from './sample.js';
import { spool } from './spool.js';

export interface Validators {
  readonly etag: string | null;
  readonly lastModified: string | null;
}

export interface DownloadJob {
  /** How long the server may stay silent. */
  readonly timeoutMs: number;
  readonly reporter: Reporter;
  readonly signal: AbortSignal;
}

export type Download =
  | { readonly kind: 'saved'; readonly validators: Validators; readonly publishedAt: string | undefined }
  | { readonly kind: 'unchanged' }
  | DownloadFailure;

export interface DownloadFailure {
  readonly kind: 'failed';
  readonly reason: string;
  /** Trying again soon may well work. */
  readonly isPassing: boolean;
  readonly status?: number;
  readonly retryAfterMs?: number;
}

/** A URL without its password and query, which may be secrets. */
export function locationOf(url: URL): string {
  return url.origin + url.pathname;
}

export function fileNameOf(url: URL): string {
  return url.pathname.split('/').findLast(Boolean) ?? url.host;
}

/** One attempt to save a URL's body at `path`, if it has changed since the one with those validators. */
export async function download(
  url: URL,
  path: string,
  known: Validators | undefined,
  job: DownloadJob,
  compression: 'gzip' | 'identity' = 'gzip',
): Promise<Download> {
  const location = locationOf(url);
  const failed = (cause: string, isPassing: boolean): DownloadFailure => ({
    kind: 'failed',
    reason: `${location}: ${cause}`,
    isPassing,
  });
  const request = new AbortController();
  const cancel = (): void => request.abort();
  const silence = setTimeout(cancel, job.timeoutMs);
  job.signal.addEventListener('abort', cancel);
  let received = 0;
  let lastByte = 0;

  async function* body(response: Response): AsyncGenerator<Uint8Array> {
    const total = response.headers.has('content-encoding') ? 0 : Number(response.headers.get('content-length'));
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      silence.refresh();
      received += chunk.length;
      lastByte = chunk.at(-1) ?? lastByte;
      const task = `downloading ${fileNameOf(url)}`;
      job.reporter.progress({ task, done: received, total: total || undefined, detail: megabytes(received) });
      yield chunk;
    }
  }

  try {
    job.signal.throwIfAborted();
    const response = await fetch(withoutCredentials(url), {
      headers: requestHeaders(url, known, compression),
      signal: request.signal,
    });
    const { status, headers } = response;
    if (status === 304 && known) return { kind: 'unchanged' };
    if (status !== 200) {
      const isPassing = status === 408 || status === 429 || status >= 500;
      const answer = `the server answered ${status} ${response.statusText}`.trim();
      return { ...failed(answer, isPassing), status, retryAfterMs: retryAfterMs(headers.get('retry-after')) };
    }

    await spool(body(response), path, location);
    const sample = readSample(path);
    const fault = whyNotText(sample);
    // Compressed files and UTF-16 do not look like text yet, and are judged when they are read.
    if (fault && (sample.length === 0 || /web page/.test(fault))) return failed(fault, false);
    // A dropped connection looks like the end of a body that has neither a length nor chunks,
    // and fetch takes gzip that stops short for whole. Then only a last line break speaks for it.
    const isEncoded = headers.has('content-encoding');
    const isFramed = !isEncoded && (headers.has('content-length') || headers.has('transfer-encoding'));
    if (!isFramed && !fault && lastByte !== 10 && lastByte !== 13) {
      if (isEncoded && compression === 'gzip') return await download(url, path, known, job, 'identity');
      return failed(`the download was cut off in the middle of a line, after ${received} bytes`, true);
    }
    const validators = { etag: headers.get('etag'), lastModified: headers.get('last-modified') };
    const modified = new Date(validators.lastModified ?? Number.NaN);
    return {
      kind: 'saved',
      validators,
      publishedAt: Number.isNaN(modified.getTime()) ? undefined : timestampOf(modified),
    };
  } catch (error) {
    job.signal.throwIfAborted();
    if (error instanceof Refusal) return { kind: 'failed', reason: error.message, isPassing: false };
    if (request.signal.aborted) return failed(`timed out: the server sent nothing for ${job.timeoutMs / 1000} s`, true);
    const cause = error instanceof Error && error.cause ? error.cause : error;
    if (received === 0 || codeOf(cause) === 'ENOSPC') return failed(causeOf(cause), true);
    return failed(`the download was cut off after ${received} bytes`, true);
  } finally {
    clearTimeout(silence);
    job.signal.removeEventListener('abort', cancel);
    // Lets go of a body that was not read.
    cancel();
  }
}

function withoutCredentials(url: URL): URL {
  return Object.assign(new URL(url), { username: '', password: '' });
}

function requestHeaders(url: URL, known: Validators | undefined, compression: string): Headers {
  const headers = new Headers({ 'user-agent': 'epistream', 'accept-encoding': compression });
  if (known?.etag) headers.set('if-none-match', known.etag);
  if (known?.lastModified) headers.set('if-modified-since', known.lastModified);
  if (url.username) {
    const credentials = Buffer.from(unescapeUrl(`${url.username}:${url.password}`)).toString('base64');
    headers.set('authorization', `Basic ${credentials}`);
  }
  return headers;
}

function retryAfterMs(header: string | null): number | undefined {
  if (!header) return undefined;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return wait > 0 ? wait : undefined;
}
